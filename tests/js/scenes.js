// Seeded scenes for the tests.

export function randomScene(seed, size, density = 0.25) {
  let state = seed + 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const nodes = Array.from({ length: size }, (_, index) => ({
    id: `v${index}`,
    w: 50 + Math.round(random() * 90),
    h: 30 + Math.round(random() * 30),
  }));
  const links = nodes.flatMap((source, index) =>
    nodes.slice(index + 1).filter(() => random() < density).map((target) => arrow(source.id, target.id)),
  );
  const shuffled = nodes.map((node) => [random(), node]).sort(([a], [b]) => a - b);
  return { nodes: shuffled.map(([, node]) => node), links };
}

export const arrow = (source, target) => ({ source, target, kind: "directed" });
export const box = (id) => ({ id, w: 60, h: 30 });
export const SEEDS = Array.from({ length: 20 }, (_, seed) => seed);
