import assert from "node:assert/strict";
import { test } from "node:test";
import { Frames, around } from "../../assets/canvas/frames.js";
import { arrow, box } from "./scenes.js";

const original = {
  nodes: [..."ABCDE"].map(box),
  links: ["AB", "AC", "BD", "CD", "DE"].map((pair) => arrow(...pair)),
};
const steps = [
  { left: "B", right: "C", node: box("B") },
  { left: "A", right: "B", node: box("A") },
];
const frames = () => new Frames({ original, steps, direction: null }, [600, 400]);
const arrows = ({ links }) => links.map(({ source, target }) => source + target).sort();

test("the frames are the paper's summaries H1 and H3", () => {
  assert.deepEqual(arrows(frames().at(0)), ["AB", "AC", "BD", "CD", "DE"]);
  assert.deepEqual(arrows(frames().at(1)), ["AB", "BD", "DE"]);
  assert.deepEqual(arrows(frames().at(2)), ["AD", "DE"]);
  assert.deepEqual(frames().at(2).owner.get("C").members.toSorted(), ["A", "B", "C"]);
});

test("stepping back shows the same picture as before", () => {
  const story = frames();
  const before = structuredClone(story.at(1).nodes);
  story.at(2);
  assert.deepEqual(story.at(1).nodes, before);
});

test("a neighbourhood holds the nearest variables", () => {
  assert.deepEqual(around(original, ["E"], 3).nodes.map(({ id }) => id), ["B", "D", "E"]);
});
