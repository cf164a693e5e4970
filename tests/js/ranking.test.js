import assert from "node:assert/strict";
import { test } from "node:test";
import { rankNodes } from "../../assets/canvas/ranking.js";
import { SEEDS, arrow, box, randomScene } from "./scenes.js";

const ranked = (nodes, links, { depth = () => undefined, fits = () => true } = {}) =>
  Object.fromEntries(rankNodes(nodes, links, depth, fits));

test("every arrow points to a later layer, and no layer is empty", () => {
  for (const seed of SEEDS) {
    const { nodes, links } = randomScene(seed, 14);
    const ranks = ranked(nodes, links);
    for (const { source, target } of links) assert.ok(ranks[source] < ranks[target]);
    assert.equal(new Set(Object.values(ranks)).size, Math.max(...Object.values(ranks)) + 1);
  }
});

test("a variable without causes stands just above its effect", () => {
  const links = [arrow("a", "b"), arrow("b", "c"), arrow("late", "c")];
  assert.deepEqual(ranked(["a", "b", "c", "late"].map(box), links), { a: 0, b: 1, c: 2, late: 1 });
});

test("end effects step down out of a crowded layer", () => {
  const ends = ["w", "x", "y", "z"];
  const fits = (layer) => layer.length <= 2;
  const ranks = ranked(["a", ...ends].map(box), ends.map((end) => arrow("a", end)), { fits });
  assert.deepEqual(ends.map((end) => ranks[end]).sort(), [1, 1, 2, 2]);
});
