// What dragging does in the editor.
import { svg } from "./dom.js";
import { centre, inside } from "./geometry.js";
import { linkShape } from "./shapes.js";

const outline = (x, y, width, height) => svg("rect", { class: "outline", x, y, width, height, rx: 8 });

// Dropped on another variable, the drag draws an edge. Dropped on free space, it moves.
export function dragNode(editor, node, down) {
  const { canvas } = editor;
  const start = canvas.viewport.toWorld(down);
  const moving = editor.selected.nodes.includes(node.id) ? editor.selected.nodes : [node.id];
  const read = (event) => {
    const point = canvas.viewport.toWorld(event);
    const target = canvas.scene.nodes.find((other) => other.id !== node.id && inside(point, other, 4));
    const moved = moving.flatMap((id) => canvas.nodes.get(id) ?? []).map((one) => ({
      ...one,
      x: Math.round(one.x + point[0] - start[0]),
      y: Math.round(one.y + point[1] - start[1]),
    }));
    return { point, target, moved, kind: event.altKey ? "bidirected" : "directed" };
  };
  return {
    move(event) {
      const { point, target, moved, kind } = read(event);
      const route = [centre(node), centre(node), point, point];
      const arrow = linkShape({ source: node.id, target: "", kind, route, tone: target ? "focus" : "faded" }, String);
      arrow.removeAttribute("data-edge");
      const boxes = (target ? [target] : moved).map(({ x, y, w, h }) => outline(x - w / 2, y - h / 2, w, h));
      canvas.overlay.replaceChildren(arrow, ...boxes);
      canvas.light(null);
    },
    end(event) {
      canvas.overlay.replaceChildren();
      const { target, moved, kind } = read(event);
      if (event.type === "pointercancel") return;
      if (target) editor.edit({ type: "connect", link: [node.id, target.id, kind] });
      else if (editor.data.movable) editor.edit({ type: "move", moved: moved.map(({ id, x, y }) => [id, x, y]) });
    },
  };
}

export function dragSelection(editor, down) {
  const { canvas } = editor;
  const start = canvas.viewport.toWorld(down);
  const frame = (event) => {
    const [x, y] = canvas.viewport.toWorld(event);
    return { x: (x + start[0]) / 2, y: (y + start[1]) / 2, w: Math.abs(x - start[0]), h: Math.abs(y - start[1]) };
  };
  return {
    move(event) {
      const { x, y, w, h } = frame(event);
      canvas.overlay.replaceChildren(outline(x - w / 2, y - h / 2, w, h));
    },
    end(event) {
      canvas.overlay.replaceChildren();
      const caught = canvas.scene.nodes.filter((node) => inside(centre(node), frame(event)));
      editor.select(caught.map((node) => node.id));
    },
  };
}
