import assert from "node:assert/strict";
import test from "node:test";
import { MIN_ZOOM, boxAt, including, interestOf, showsAll, sizeFor, viewOf } from "../../assets/canvas/framing.js";

const FRAME = [800, 500];
const limits = { least: MIN_ZOOM, most: 1.5 };
const area = (left, top, width, height) => ({ left, top, right: left + width, bottom: top + height });
const at = (id, x, y, more) => ({ id, x, y, w: 100, h: 40, ...more });
const spread = (width) => ({ nodes: [at("a", 0, 0), at("b", width, 100)], links: [] });

test("a picture that fits is shown whole and centred", () => {
  const view = viewOf(area(-100, 50, 772, 200), FRAME, limits);
  assert.deepEqual(view, { x: 114, y: 100, zoom: 1 });
  assert.ok(showsAll(view, area(-100, 50, 772, 200), FRAME));
});

test("a large picture starts with 11 px titles, on the part of interest, with no empty side", () => {
  const whole = area(0, 0, 4000, 3000);
  for (const interest of [area(0, 0, 100, 40), area(2000, 900, 300, 300), area(3900, 2960, 100, 40)]) {
    const view = viewOf(whole, FRAME, { ...limits, interest });
    assert.ok(view.zoom * 15 >= 11);
    assert.ok(showsAll(view, interest, FRAME) && !showsAll(view, whole, FRAME));
    assert.ok(view.x <= 14 && view.x + 4000 * view.zoom >= 785.9);
  }
});

test("the view moves only if it must, and no further", () => {
  const view = { x: 0, y: 0, zoom: 1 };
  assert.deepEqual(including(view, area(100, 100, 50, 50), FRAME), view);
  assert.deepEqual(including(view, area(900, -60, 50, 50), FRAME), { x: -164, y: 74, zoom: 1 });
});

test("marks come before the question, and most marks before a stray one", () => {
  const question = at("t", 9000, 0, { roles: ["exposure"] });
  const marks = [at("stray", 0, 0, { tone: "bad" }), at("b", 5000, 0, { tone: "bad" }), at("c", 5200, 100, { tone: "bad" })];
  assert.deepEqual(interestOf({ nodes: [question, ...marks], links: [] }, FRAME), area(4950, -20, 300, 140));
  assert.equal(interestOf({ nodes: [at("a", 0, 0, { tone: "faded" }), question], links: [] }, FRAME).left, 8950);
  assert.equal(interestOf({ nodes: [], links: [] }, FRAME), null);
});

test("members are listed only where they can be read", () => {
  const sizes = { full: spread(800), brief: spread(500) };
  assert.equal(sizeFor(sizes, FRAME), "full");
  assert.equal(sizeFor(sizes, [600, 500]), "brief");
});

test("a member is found before the frame around it", () => {
  const nodes = [at("frame", 0, 0, { w: 400, h: 300 }), at("member", 50, 50)];
  assert.deepEqual([[60, 60], [-150, 0], [300, 0]].map((point) => boxAt(nodes, point)?.id), ["member", "frame", undefined]);
});
