import assert from "node:assert/strict";
import test from "node:test";
import { shifted } from "../../assets/canvas/explorer.js";
import { groupsOf } from "../../assets/canvas/group_key.js";
import { layered } from "../../assets/canvas/layered.js";
import { HEADINGS, described, linksOf, nextBox } from "../../assets/canvas/neighbours.js";
import { origins } from "../../assets/canvas/transition.js";
import { SEEDS, arrow, randomScene } from "./scenes.js";

const at = (id, x, y, more) => ({ id, title: id.toUpperCase(), cluster: id, x, y, w: 60, h: 30, ...more });
const frame = at("frame", 0, 200, { cluster: "b", members: ["b", "c"], open: [200, 100], w: 200, h: 100 });
const opened = {
  nodes: [at("a", 0, 0), frame, ...["b", "c"].map((id, n) => at(id, 100 * n - 50, 210, { cluster: "b", within: "frame" })), at("d", 0, 400)],
  links: [arrow("a", "b"), arrow("c", "d"), arrow("a", "d"), { ...arrow("b", "d"), kind: "bidirected" }],
};

test("the arrow keys reach every box", () => {
  for (const { nodes } of [opened, ...SEEDS.map((seed) => layered(randomScene(seed, 12), "TB"))]) {
    const reached = new Set([nodes[0]]);
    for (const node of reached) for (const heading of Object.values(HEADINGS)) reached.add(nextBox(nodes, node, heading) ?? node);
    assert.equal(reached.size, nodes.length);
  }
});

test("straight ahead wins over nearer but aside, and there is nothing past the edge", () => {
  const nodes = [at("here", 0, 0), at("aside", 40, 120), at("ahead", 200, 0)];
  assert.equal(nextBox(nodes, nodes[0], HEADINGS.ArrowRight).id, "ahead");
  assert.equal(nextBox(nodes, nodes[0], HEADINGS.ArrowUp), undefined);
});

test("an opened cluster has the arrows of its members", () => {
  assert.deepEqual(linksOf(opened, frame).map((link) => link.source + link.target), ["cd", "bd", "ab"]);
});

test("a box is described by its neighbours, and an absent edge is not one", () => {
  const scene = { ...opened, links: [...opened.links, { ...arrow("b", "a"), tone: "absent" }] };
  assert.equal(described(scene, opened.nodes[2]), "In FRAME. Arrows from A. Shares a hidden cause with D.");
  assert.equal(described(scene, frame), "2 variables: b; c.");
});

test("a cluster moves with its members, and only its own links are routed anew", () => {
  const route = [[0, 0], [1, 1], [2, 2], [3, 3]];
  const moved = shifted({ ...opened, links: opened.links.map((link) => ({ ...link, route })) }, "b", [300, 0]);
  assert.deepEqual(moved.nodes.map((node) => node.x), [0, 300, 250, 350, 0]);
  assert.deepEqual(moved.links.map((link) => link.route === route), [false, false, true, false]);
});

test("members glide out of their cluster, and the cluster out of its frame", () => {
  const closed = [at("a", 0, 0), at("b", 0, 100, { members: ["b", "c"] })];
  const from = origins(closed, opened.nodes);
  assert.deepEqual(["frame", "c", "d"].map((id) => from.get(id)), [closed[1], closed[1], undefined]);
  assert.equal(origins(opened.nodes, closed).get("b"), frame);
});

test("the key lists each group once", () => {
  const nodes = [at("a", 0, 0, { group: "Diet", colour: "red" }), at("b", 0, 0), at("c", 0, 0, { group: "Diet", colour: "red" })];
  assert.deepEqual(groupsOf(nodes), [{ name: "Diet", colour: "red", ids: ["a", "c"] }]);
});
