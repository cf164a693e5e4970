import assert from "node:assert/strict";
import { test } from "node:test";
import { hintFor } from "../../assets/canvas/move_hints.js";

const offers = [
  { target: "E", allowed: false, badge: "cycle", text: "A cycle.", cycle: ["D", "E", "D"] },
  { target: null, allowed: true, badge: "−1 edge", text: "On its own.", cycle: [] },
];
const over = (cluster, known = offers) => hintFor({ member: "C", home: "B", over: cluster }, known);

test("the hint is that of the cluster under the variable, or of free space", () => {
  assert.deepEqual(over("E").cycle, ["D", "E", "D"]);
  assert.equal(over(null).text, "On its own.");
  assert.match(over("B").text, /Drop C on another cluster/);
});

test("nothing is claimed before the server has answered", () => {
  assert.deepEqual(over("E", null), { text: "Working it out…", cycle: [] });
});
