// Drawing the network, and what is pointed at or selected.

import { shapeOf, touches } from "./geometry.js";
import { paintLabels } from "./labels.js";
import { arrowhead, BADGES, disc, HALOS, LINES, nodeSymbol, strokeShape } from "./symbols.js";

export function kindOf(arc, marks) {
  if (marks.removed.has(arc.id)) return "removed";
  if (marks.cut.has(arc.id)) return "cut";
  if (arc.mean === Infinity) return "unlimited";
  return arc.cost === Infinity ? "protected" : "plain";
}

function visible(shape, view) {
  return touches(shape, -20, -20, view.width + 20, view.height + 20);
}

function widthOf(arc, { model, view }) {
  const room = Math.max(0.45, Math.min(1.5, view.spacing / 40));
  return room * (0.7 + 1.5 * Math.min(1, arc.mean / model.largeMean));
}

/** Draw the whole scene: `model`, `view`, `marks`, `selection` and `palette`. */
export function paint(pen, scene) {
  const { model, view, marks, selection, palette } = scene;
  const layers = { unlimited: [], plain: [], protected: [], cut: [], removed: [] };
  const halos = [];
  for (const arc of model.arcs.values()) {
    const shape = shapeOf(arc, view);
    if (!visible(shape, view)) continue;
    layers[kindOf(arc, marks)].push(shape);
    if (selection.arcs.has(arc.id)) halos.push([shape, HALOS.selected]);
    if (marks.group.has(arc.id)) halos.push([shape, HALOS.group]);
  }
  const nodes = [];
  for (const node of model.nodes.values()) {
    const [x, y, r] = [view.screenX(node.x), view.screenY(node.y), view.radius(node)];
    if (x < -20 || y < -20 || x > view.width + 20 || y > view.height + 20) continue;
    if (r >= 0.9) nodes.push({ node, x, y, r });
    if (selection.nodes.has(node.name)) disc(pen, x, y, r * 1.4 + 2, palette.selected);
  }
  const glow = Math.max(3, Math.min(11, view.spacing / 4));
  for (const [shape, halo] of halos) halo(pen, shape, palette, glow);

  const planned = marks.removed.size + marks.cut.size > 0;
  for (const [kind, shapes] of Object.entries(layers)) {
    pen.globalAlpha = planned && !(kind in BADGES) ? 0.62 : 1;
    for (const shape of shapes) paintArc(pen, shape, kind, scene);
  }
  for (const { node, x, y, r } of nodes) if (!node.role) nodeSymbol(pen, node, x, y, r, palette);
  const badge = Math.max(4, Math.min(8, view.spacing / 6));
  for (const kind of view.spacing > 24 ? ["protected", "cut", "removed"] : ["cut", "removed"]) {
    for (const shape of layers[kind]) BADGES[kind](pen, shape, palette, badge);
  }
  for (const { node, x, y, r } of nodes) if (node.role) nodeSymbol(pen, node, x, y, r, palette);
  paintLabels(pen, nodes, layers, scene);
}

function paintArc(pen, shape, kind, scene) {
  const { view, palette } = scene;
  const { arc, length } = shape;
  const width = widthOf(arc, scene);
  const size = Math.min(7 + 1.6 * width, length * 0.2, view.spacing * 0.2);
  LINES[kind](pen, shape, palette, width);
  if (size < 3) return;
  const colour = kind === "protected" ? palette.node : (palette[kind] ?? palette.arc);
  const head = size * (kind === "cut" ? 1.3 : 1);
  arrowhead(pen, shape, colour, head, view.radius(arc.head), false);
  if (!arc.directed) arrowhead(pen, shape, colour, head, view.radius(arc.tail), true);
}

/** Draw what follows the pointer: the `hover`ed item, an arc being drawn, or a selection `box`. */
export function paintPointer(pen, { view, palette }, { hover, draft, box }) {
  pen.globalAlpha = 0.25;
  if (hover?.tail) {
    strokeShape(pen, shapeOf(hover, view), palette.cut, 9);
  } else if (hover) {
    disc(pen, view.screenX(hover.x), view.screenY(hover.y), view.radius(hover) + 5, palette.cut);
  }
  if (box) {
    const rectangle = [box.from.x, box.from.y, box.to.x - box.from.x, box.to.y - box.from.y];
    pen.fillStyle = palette.cut;
    pen.fillRect(...rectangle);
  }
  pen.globalAlpha = 1;
  if (draft) {
    const shape = shapeOf({ ...draft, bend: 0 }, view);
    strokeShape(pen, shape, palette.cut, 2, [6, 4]);
    if (shape.length > 12) arrowhead(pen, shape, palette.cut, 11, 0, false);
  }
}
