// The summary after each number of merges, laid out so that neighbouring frames look alike.
import { bounds, linkId } from "./geometry.js";
import { layered } from "./layered.js";

const READABLE_NODES = 110;
const READABLE_LINKS = 420;
const CLOSE_UP = 16;
// Up to this size it is quick to fold all the way, so the summary resembles the graph beside it.
const FOLDED_FROM_THE_START = 45;

export class Frames {
  constructor({ original, steps, direction, summary }, frameSize) {
    this.original = original;
    this.steps = steps;
    this.laidOut = new Map();
    // Late frames fold an already folded list of links, which matters with 200,000 edges.
    const shortcut = Math.min(steps.length, Math.max(0, original.nodes.length - READABLE_NODES));
    this.shortcut = { step: shortcut, links: this.contents(shortcut).links };
    // Frames before `first` are too large to read, and show only what is near the merge.
    this.first = steps.length + 1;
    while (this.first > 0 && isReadable(this.contents(this.first - 1))) this.first--;
    const last = this.first > steps.length ? null : this.contents(steps.length);
    const zoom = (way) => {
      const box = last ? bounds(layered(last, way).nodes) : bounds([]);
      const fit = Math.min(1, frameSize[0] / (box.right - box.left), frameSize[1] / (box.bottom - box.top));
      return fit * (way === (direction ?? "TB") ? 1.1 : 1);
    };
    this.direction = summary?.direction ?? (zoom("LR") > zoom("TB") ? "LR" : "TB");
    this.opening = this.direction === direction ? original : null;
  }

  // Makes the last frame the summary as every page shows it, and lays the others out from there.
  endWith(scene, direction) {
    this.ending = scene;
    this.direction = direction;
    this.opening = null;
    this.laidOut.clear();
  }

  // The clusters and their links, without places. `owner` maps a variable to its cluster's node.
  contents(step) {
    const clusters = new Map(this.original.nodes.map((node) => [node.id, { node, members: [node.id] }]));
    for (const { left, right, node } of this.steps.slice(0, step)) {
      const [small, large] = [left, right].map((id) => clusters.get(id).members).sort((a, b) => a.length - b.length);
      large.push(...small);
      clusters.delete(node.id === left ? right : left);
      clusters.set(node.id, { node, members: large });
    }
    const owner = new Map();
    const nodes = [...clusters.values()].map(({ node, members }) => {
      const whole = members.length > 1 ? { ...node, members } : node;
      for (const member of members) owner.set(member, whole);
      return whole;
    });
    const links = new Map();
    for (const link of step >= this.shortcut?.step ? this.shortcut.links : this.original.links) {
      const folded = foldLink(link, owner);
      if (folded.source !== folded.target) links.set(linkId(folded), folded);
    }
    return { nodes, links: [...links.values()], owner };
  }

  at(step, centres = []) {
    const contents = this.contents(step);
    if (this.ending) this.laidOut.set(this.steps.length, this.ending);
    if (step < this.first && !this.laidOut.has(step)) {
      const merged = step ? [this.steps[step - 1].node.id] : [(this.steps[0]?.left ?? contents.nodes[0].id)];
      const near = around(contents, centres.length ? centres : merged, CLOSE_UP);
      return { ...layered(near, "LR"), owner: contents.owner, total: contents.nodes.length };
    }
    if (!this.laidOut.has(step)) this.layOut(step, contents);
    return { ...this.laidOut.get(step), owner: contents.owner, total: contents.nodes.length };
  }

  // The frames that are kept form one unbroken run, each laid out from its neighbour.
  layOut(step, contents) {
    const quick = this.original.nodes.length <= FOLDED_FROM_THE_START;
    if (quick && this.ending) this.at(step + 1);
    else if (quick && step > this.first) this.at(step - 1);
    let earlier = null;
    if (this.laidOut.has(step - 1)) earlier = joined(this.laidOut.get(step - 1), this.steps[step - 1]);
    else if (this.laidOut.has(step + 1)) earlier = split(this.laidOut.get(step + 1), this.steps[step]);
    else this.laidOut.clear();
    this.laidOut.set(step, !earlier && step === 0 && this.opening ? this.opening : layered(contents, this.direction, earlier));
  }
}

// The frame before a merge, with the new cluster standing where its larger half stood.
function joined(frame, { left, right, node }) {
  const size = (half) => half.members?.length ?? 1;
  const halves = frame.nodes.filter(({ id }) => id === left || id === right);
  const [larger] = halves.toSorted((a, b) => size(b) - size(a));
  const others = frame.nodes.filter((other) => !halves.includes(other));
  return { nodes: [...others, { ...larger, id: node.id }], links: frame.links };
}

// The frame after a merge, with both halves standing where their cluster stands.
function split(frame, { left, right, node }) {
  const cluster = frame.nodes.find(({ id }) => id === node.id);
  return { nodes: [...frame.nodes, { ...cluster, id: node.id === left ? right : left }], links: frame.links };
}

function isReadable({ nodes, links }) {
  return nodes.length <= READABLE_NODES && links.length <= READABLE_LINKS;
}

export function foldLink({ source, target, kind }, owner) {
  const ends = [owner.get(source).id, owner.get(target).id];
  if (kind !== "directed") ends.sort();
  return { source: ends[0], target: ends[1], kind };
}

export function around({ nodes, links }, centres, most) {
  const found = new Set(centres.slice(0, most));
  for (const id of found) {
    for (const { source, target } of links) {
      if (found.size < most && (source === id || target === id)) found.add(source).add(target);
    }
  }
  return {
    nodes: nodes.filter((node) => found.has(node.id)),
    links: links.filter((link) => found.has(link.source) && found.has(link.target)),
  };
}
