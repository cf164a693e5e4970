// A layered layout that can start from an earlier one, so that a merge moves the rest very little.
// Graphviz cannot do that. `u` runs along a layer and `v` across the layers.
import { centre, linkId, sample } from "./geometry.js";
import { rankNodes } from "./ranking.js";
import { gentleArc, routeAround } from "./routing.js";

const NODE_GAP = 24;
const WIRE_GAP = 13;
const LAYER_GAP = 26;
const MOST_ARCS = 70;
const MOST_SWEPT = 350;

export function layered(scene, direction, earlier = null) {
  const turn = direction === "LR" ? ([a, b]) => [b, a] : (point) => point;
  const before = new Map(earlier?.nodes.map((node) => [node.id, turn(centre(node))]));
  const arrows = scene.links.filter((link) => link.kind === "directed" && link.tone !== "absent");
  const side = Math.sqrt(scene.nodes.reduce((area, node) => area + node.w * node.h, 0));
  const room = direction === "LR" ? Math.max(420, 1.8 * side) : Math.max(800, 2.6 * side);
  const fits = (nodes) => nodes.reduce((sum, node) => sum + turn([node.w, node.h])[0] + NODE_GAP, 0) <= room;
  const ranks = rankNodes(scene.nodes, arrows, (id) => before.get(id)?.[1], fits);
  const layers = [];
  const slot = (rank, fields) => {
    const made = { rank, above: [], below: [], breadth: 0, depth: 0, ...fields };
    (layers[rank] ??= []).push(made);
    return made;
  };
  const slots = new Map(
    scene.nodes.map((node, index) => {
      const [breadth, depth] = turn([node.w, node.h]);
      const [u, v] = before.get(node.id) ?? [index * 30, 0];
      return [node.id, slot(ranks.get(node.id), { u, v, breadth, depth })];
    }),
  );
  const oldRoutes = new Map(earlier?.links.map((link) => [linkId(link), link.wired ?? link.route]));
  const chains = new Map();
  for (const link of arrows) {
    const [from, to] = [slots.get(link.source), slots.get(link.target)];
    if (to.rank <= from.rank) continue;
    const old = oldRoutes.has(linkId(link)) && sample(oldRoutes.get(linkId(link)), to.rank - from.rank + 1);
    const chain = [from];
    for (let step = 1; from.rank + step <= to.rank; step++) {
      const u = old ? turn(old[step])[0] : from.u + ((to.u - from.u) * step) / (to.rank - from.rank);
      const next = from.rank + step === to.rank ? to : slot(from.rank + step, { u });
      chain.at(-1).below.push(next);
      next.above.push(chain.at(-1));
      chain.push(next);
    }
    chains.set(link, chain);
  }
  arrange(layers, Boolean(earlier));
  stack(layers);
  const nodes = scene.nodes.map((node) => {
    const [x, y] = turn([slots.get(node.id).u, slots.get(node.id).v]);
    return { ...node, x, y };
  });
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const links = scene.links.map((link) => {
    if (!chains.has(link)) return { ...link, route: null };
    // The wire is always clear, but one arc is easier to follow where there is room for it.
    const wired = wire(chains.get(link)).map(turn);
    const arc = arrows.length <= MOST_ARCS && gentleArc(byId.get(link.source), byId.get(link.target), nodes);
    return { ...link, wired, route: arc || wired };
  });
  return routeAround({ nodes, links });
}

const mean = (slots, otherwise) =>
  slots.length ? slots.reduce((sum, slot) => sum + slot.u, 0) / slots.length : otherwise;

function arrange(layers, warm) {
  for (const layer of layers) pack(layer.sort((a, b) => a.u - b.u), (slot) => slot.u);
  const snapshot = () => layers.map((layer) => layer.map((slot) => [slot, slot.u]));
  // Counting crossings is quadratic, and a tangle this large gains little from it.
  const sweeps = warm ? (layers.flat().length > MOST_SWEPT ? 0 : 4) : 12;
  let best = { crossings: sweeps && crossings(layers), state: snapshot() };
  // Moving things costs the viewer, so a warm layout is reordered only for a clear gain.
  const gain = warm ? 0.7 : 1;
  for (let sweep = 0; sweep < sweeps && best.crossings; sweep++) {
    const side = sweep % 2 ? "below" : "above";
    for (const layer of sweep % 2 ? layers.toReversed() : layers) {
      for (const slot of layer) slot.wish = mean(slot[side], slot.u);
      pack(layer.sort((a, b) => a.wish - b.wish), (slot) => slot.wish);
    }
    const count = crossings(layers);
    if (count < best.crossings * gain) best = { crossings: count, state: snapshot() };
  }
  best.state.forEach((entries, rank) => {
    layers[rank] = entries.map(([slot, u]) => Object.assign(slot, { u }));
  });
  for (let round = 0; round < 3; round++) layers.forEach((layer) => untangle(layer, warm));
  const middle = mean(layers.flat(), 0);
  for (let round = 0; round < (warm ? 4 : 20); round++) {
    for (const layer of layers) {
      // The slight pull to the middle closes the gaps that merges leave.
      pack(layer, (slot) => 0.5 * slot.u + 0.47 * mean([...slot.above, ...slot.below], middle) + 0.03 * middle);
    }
  }
}

// Swaps neighbours whose wires cross less the other way round. Warm, two nodes never swap.
function untangle(layer, warm) {
  const tangles = (left, right) => {
    let total = 0;
    for (const side of ["above", "below"]) {
      for (const one of left[side]) for (const other of right[side]) total += one.u > other.u;
    }
    return total;
  };
  for (let index = 1; index < layer.length; index++) {
    const [left, right] = [layer[index - 1], layer[index]];
    if ((warm && left.breadth && right.breadth) || tangles(right, left) >= tangles(left, right)) continue;
    layer.splice(index - 1, 2, right, left);
    [left.u, right.u] = [right.u, left.u];
  }
}

// The places closest to the wishes that keep order and distance: pool adjacent violators.
function pack(layer, wishOf) {
  const pools = [];
  let offset = 0;
  layer.forEach((slot, index) => {
    const left = layer[index - 1];
    if (left) offset += (left.breadth + slot.breadth) / 2 + (left.breadth || slot.breadth ? NODE_GAP : WIRE_GAP);
    slot.offset = offset;
    let pool = { sum: wishOf(slot) - offset, count: 1 };
    while (pools.length && pools.at(-1).sum / pools.at(-1).count > pool.sum / pool.count) {
      const last = pools.pop();
      pool = { sum: pool.sum + last.sum, count: pool.count + last.count };
    }
    pools.push(pool);
  });
  let index = 0;
  for (const { sum, count } of pools) {
    for (const slot of layer.slice(index, (index += count))) slot.u = sum / count + slot.offset;
  }
}

function crossings(layers) {
  let total = 0;
  for (const layer of layers) {
    const ends = [];
    for (const slot of layer) {
      for (const next of slot.below) for (const end of ends) total += end > next.u;
      for (const next of slot.below) ends.push(next.u);
    }
  }
  return total;
}

function stack(layers) {
  let edge = 0;
  for (const layer of layers) {
    const band = Math.max(...layer.map((slot) => slot.depth));
    const sideways = layer.flatMap((slot) => slot.below.map((next) => Math.abs(next.u - slot.u)));
    for (const slot of layer) Object.assign(slot, { v: edge + band / 2, band });
    edge += band + LAYER_GAP + Math.min(24, Math.max(0, ...sideways) / 20);
  }
}

// Inside a layer a wire runs straight across, so it never passes behind a node.
function wire(chain) {
  const port = (slot, side, other) => {
    const order = slot[side].toSorted((a, b) => a.u - b.u);
    const spacing = Math.min(16, (slot.breadth * 0.8) / order.length);
    return slot.u + (order.indexOf(other) - (order.length - 1) / 2) * spacing;
  };
  const [first, last] = [chain[0], chain.at(-1)];
  const across = chain.map((slot) => slot.u);
  across[0] = port(first, "below", chain[1]);
  across[chain.length - 1] = port(last, "above", chain.at(-2));
  const route = [[across[0], first.v + first.depth / 2]];
  chain.forEach((slot, index) => {
    const u = across[index];
    if (index) {
      const [from, v] = [route.at(-1), slot.v - slot.band / 2];
      route.push([from[0], (from[1] + v) / 2], [u, from[1] * 0.6 + v * 0.4], [u, v]);
    }
    const end = [u, slot === last ? slot.v - slot.depth / 2 : slot.v + slot.band / 2];
    if (end[1] > route.at(-1)[1] + 0.5) route.push(route.at(-1), end, end);
  });
  return route;
}
