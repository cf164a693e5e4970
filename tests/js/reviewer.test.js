import assert from "node:assert/strict";
import { test } from "node:test";

import { closeUp } from "../../assets/reviewer/framing.js";
import { inWords, objectionsTo } from "../../assets/reviewer/replies.js";

test("a picture that is readable whole is not cut", () => {
  assert.deepEqual(closeUp([0, 0, 300, 200], [[20, 20]], [400, 300]), [0, 0, 300, 200]);
});

test("a close-up stays inside the picture and holds the claim", () => {
  assert.deepEqual(closeUp([0, 0, 2000, 2000], [[1950, 1000]], [400, 240]), [1500, 850, 500, 300]);
  const ends = [
    [100, 100],
    [100, 1500],
  ];
  const [, top, , height] = closeUp([0, 0, 2000, 2000], ends, [400, 240]);
  assert.ok(top < 100 && top + height > 1500);
});

test("only what differs from the claim is offered, and names are not read as patterns", () => {
  const asked = { kind: "edge", sides: [], edges: [["{other}", "$&"]], bidirected: [], text: "" };
  const wordings = { causes: "{one} causes {other}", "no link": "none", "hidden cause": "hidden" };
  const offered = objectionsTo(asked, "{other}", "$&").map((each) => inWords(each, wordings));
  assert.deepEqual(offered, ["none", "$& causes {other}", "hidden"]);
});
