// Puts each node in a layer below all of its parents, with short edges.

// `earlierDepth(id)` breaks ties in favour of where a node stood before.
// `fits(nodes)` says whether a layer is narrow enough.
export function rankNodes(nodes, arrows, earlierDepth, fits) {
  const parents = new Map(nodes.map((node) => [node.id, []]));
  const children = new Map(nodes.map((node) => [node.id, []]));
  for (const { source, target } of arrows) {
    parents.get(target).push(source);
    children.get(source).push(target);
  }
  const depths = [...new Set(nodes.map((node) => Math.round(earlierDepth(node.id) ?? 0)))];
  depths.sort((a, b) => a - b);
  const ranks = new Map();
  const lowest = (id) => Math.max(0, ...parents.get(id).map((parent) => (ranks.get(parent) ?? -1) + 1));
  const order = [];
  const entered = new Set();
  const visit = (id) => {
    if (entered.has(id)) return;
    entered.add(id);
    parents.get(id).forEach(visit);
    order.push(id);
  };
  for (const node of nodes) visit(node.id);
  // No more layers than the longest path needs, or the picture would stay tall as it folds.
  const heights = new Map();
  for (const id of order.toReversed()) {
    heights.set(id, Math.max(0, ...children.get(id).map((child) => (heights.get(child) ?? -1) + 1)));
  }
  const last = Math.max(...heights.values());
  for (const id of order) {
    const earlier = depths.indexOf(Math.round(earlierDepth(id) ?? 0));
    ranks.set(id, Math.max(lowest(id), Math.min(earlier, last - heights.get(id))));
  }
  for (let round = 0; round < 3; round++) {
    for (const id of order) {
      if (parents.get(id).length > children.get(id).length) ranks.set(id, lowest(id));
    }
    for (const id of order.toReversed()) {
      if (children.get(id).length <= parents.get(id).length) continue;
      const highest = Math.min(...children.get(id).map((child) => ranks.get(child))) - 1;
      ranks.set(id, Math.max(ranks.get(id), highest));
    }
  }
  // Nothing depends on an end effect, so it can step down out of a crowded layer.
  for (let rank = 0; rank <= Math.max(...ranks.values()); rank++) {
    const layer = nodes.filter((node) => ranks.get(node.id) === rank);
    const ends = layer.filter((node) => !children.get(node.id).length);
    ends.sort((a, b) => (earlierDepth(a.id) ?? 0) - (earlierDepth(b.id) ?? 0));
    while (ends.length && layer.length > 1 && !fits(layer)) {
      const end = ends.pop();
      layer.splice(layer.indexOf(end), 1);
      ranks.set(end.id, rank + 1);
    }
  }
  const used = [...new Set(ranks.values())].sort((a, b) => a - b);
  return new Map([...ranks].map(([id, rank]) => [id, used.indexOf(rank)]));
}
