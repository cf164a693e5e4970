import assert from "node:assert/strict";
import { test } from "node:test";
import { inside, sample } from "../../assets/canvas/geometry.js";
import { layered } from "../../assets/canvas/layered.js";
import { SEEDS, arrow, box, randomScene } from "./scenes.js";

for (const [direction, axis] of [["TB", "y"], ["LR", "x"]]) {
  test(`${direction}: arrows run one way, boxes stand apart, and no line passes behind a box`, () => {
    for (const seed of SEEDS) {
      const { nodes, links } = layered(randomScene(seed, 12), direction);
      const byId = new Map(nodes.map((node) => [node.id, node]));
      for (const [index, a] of nodes.entries()) {
        for (const b of nodes.slice(index + 1)) {
          assert.ok(Math.abs(a.x - b.x) >= (a.w + b.w) / 2 || Math.abs(a.y - b.y) >= (a.h + b.h) / 2);
        }
      }
      for (const { source, target, route } of links) {
        assert.ok(byId.get(source)[axis] < byId.get(target)[axis]);
        const others = nodes.filter(({ id }) => id !== source && id !== target);
        assert.ok(sample(route, 60).every((point) => !others.some((node) => inside(point, node))));
      }
    }
  });
}

test("a layout that starts from an earlier one keeps its order", () => {
  const scene = { nodes: ["a", "b", "c"].map(box), links: [arrow("a", "c"), arrow("b", "c")] };
  const leftToRight = ({ nodes }) => nodes.slice(0, 2).sort((p, q) => p.x - q.x).map(({ id }) => id);
  const first = layered(scene, "TB");
  const mirrored = { nodes: first.nodes.map((node) => ({ ...node, x: -node.x })), links: [] };
  assert.deepEqual(leftToRight(layered(scene, "TB", mirrored)), leftToRight(first).reverse());
});
