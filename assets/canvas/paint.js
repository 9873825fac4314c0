// Drawing the network, and what is pointed at or selected.

import { shapeOf, touches } from "./geometry.js";
import { arrowhead, BADGES, disc, LINES, nodeSymbol, strokeShape } from "./symbols.js";
import { capacity } from "./words.js";

const MOST_LABELS = 400;
const TEXT = 12;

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
    if (selection.arcs.has(arc.id)) halos.push([shape, palette.selected]);
    else if (marks.group.has(arc.id)) halos.push([shape, palette.group]);
  }
  const nodes = [];
  for (const node of model.nodes.values()) {
    const [x, y, r] = [view.screenX(node.x), view.screenY(node.y), view.radius(node)];
    if (x < -20 || y < -20 || x > view.width + 20 || y > view.height + 20) continue;
    if (r >= 0.9) nodes.push({ node, x, y, r });
    if (selection.nodes.has(node.name)) disc(pen, x, y, r * 1.4 + 2, palette.selected);
  }
  const glow = Math.max(3, Math.min(11, view.spacing / 4));
  for (const [shape, colour] of halos) strokeShape(pen, shape, colour, glow);

  const planned = marks.removed.size + marks.cut.size > 0;
  for (const [kind, shapes] of Object.entries(layers)) {
    const marked = kind === "cut" || kind === "removed";
    pen.globalAlpha = planned && !marked ? 0.62 : 1;
    for (const shape of shapes) paintArc(pen, shape, kind, scene);
  }
  for (const { node, x, y, r } of nodes) if (!node.role) nodeSymbol(pen, node, x, y, r, palette);
  const badge = Math.max(4, Math.min(8, view.spacing / 5));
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

/** Write names and capacities wherever they cover no node, badge or other label. */
function paintLabels(pen, nodes, layers, { view, palette }) {
  const roomy = view.spacing > 58 && nodes.length < MOST_LABELS;
  const named = nodes.filter(({ node }) => roomy || node.role).slice(0, MOST_LABELS);
  const taken = named.map(({ x, y, r }) => [x, y, r, r]);
  const badged = [...layers.removed, ...layers.cut, ...layers.protected];
  if (roomy) taken.push(...badged.slice(0, MOST_LABELS).map(({ mx, my }) => [mx, my, 5, 5]));
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });

  function write(words, x, y, clear, colour, weight, seats) {
    const text = words.length > 32 ? `${words.slice(0, 31)}…` : words;
    pen.font = `${weight} ${TEXT}px ${palette.font}`;
    const [w, h] = [pen.measureText(text).width / 2 + 1, TEXT / 2 + 1];
    for (const [dx, dy] of seats) {
      const [cx, cy] = [x + dx * (w + clear), y + dy * (h + clear)];
      if (taken.some((b) => Math.abs(b[0] - cx) < b[2] + w && Math.abs(b[1] - cy) < b[3] + h)) continue;
      taken.push([cx, cy, w, h]);
      Object.assign(pen, { strokeStyle: palette.paper, lineWidth: 4, fillStyle: colour });
      pen.strokeText(text, cx, cy);
      pen.fillText(text, cx, cy);
      return;
    }
  }

  const around = [[0, 1], [0, -1], [1, 0], [-1, 0]];
  named.sort((a, b) => Boolean(b.node.role) - Boolean(a.node.role));
  for (const { node, x, y, r } of named) write(node.name, x, y, r + 2, palette.ink, 600, around);
  if (!roomy || view.spacing < 70) return;
  const beside = ({ x1, y1, x2, y2 }) => around.slice(Math.abs(y2 - y1) > Math.abs(x2 - x1) ? 2 : 0);
  for (const kind of ["removed", "cut", "protected", "plain"]) {
    for (const shape of layers[kind].slice(0, MOST_LABELS)) {
      const { arc, mx, my } = shape;
      const colour = palette[kind] ?? palette.node;
      if (kind in palette) write(arc.id, mx, my, 10, colour, 600, beside(shape));
      const seats = kind === "plain" ? [[0, 0], ...beside(shape)] : beside(shape);
      if (shape.length > 56) write(capacity(arc), mx, my, 10, colour, 400, seats);
    }
  }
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
