import assert from "node:assert/strict";
import { test } from "node:test";
import { groupActions, withGroupEdit } from "../../assets/canvas/grouping.js";
import { statusOf } from "../../assets/canvas/saving.js";

const nodes = [{ id: "a", group: "One", colour: "red" }, { id: "b", group: "Two", colour: "blue" }, { id: "c" }];

test("only a selection within one group can rename it", () => {
  const labels = (...selected) => groupActions({}, selected).map((action) => action.label);
  assert.deepEqual(labels(nodes[2]), ["Group"]);
  assert.deepEqual(labels(nodes[0]), ["Group", "Rename group", "Ungroup"]);
  assert.deepEqual(labels(nodes[2], nodes[0]), ["Group", "Ungroup"]);
});

test("a draft takes the colour of the group that it joins", () => {
  const looks = (edit) => withGroupEdit({ nodes }, edit).nodes.map((node) => `${node.group} ${node.colour}`);
  assert.equal(looks({ type: "group", names: ["c"], title: "Two" })[2], "Two blue");
  assert.equal(looks({ type: "regroup", old: "One", title: "New" })[0], "New red");
  assert.equal(looks({ type: "ungroup", names: ["a"] })[0], "undefined undefined");
});

test("work is called saved only if the server has all of it", () => {
  assert.equal(statusOf("saved", true, 0).text, "Saved");
  assert.equal(statusOf("saved", false, 0).atRisk, false);
  for (const state of [["failed", true, 0], ["failed", false, 0], ["saved", false, 2], ["saved", true, 1]]) {
    assert.ok(statusOf(...state).atRisk);
    assert.match(statusOf(...state).text, /not saved|Saving/i);
  }
});
