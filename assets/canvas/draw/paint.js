// Drawing the network, and what is pointed at or selected.

import { shapeOf, straight } from "../geometry.js";
import { partsIn, removable } from "../model.js";
import { markOf, paintBadges, placeBadges, RANKED_MARKS } from "./badges.js";
import { paintLabels } from "./labels.js";
import {
  arrowhead,
  BADGES,
  colourOf,
  disc,
  HALOS,
  LINES,
  nodeSymbol,
  strokeShape,
  strokeShapes,
} from "./symbols.js";

const MARGIN = 20;
// An arrowhead takes this share of the room between nodes, and is left out if it gets too small.
const [ARROW_SHARE, SMALLEST_ARROW] = [0.2, 3];

/** Which of `LINES` an arc that bears no mark is drawn with. @param {Arc} arc */
export function lineOf(arc) {
  if (arc.values.mean === Infinity) return "unlimited";
  return arc.values.cost === Infinity ? "fixed" : "plain";
}

/** Which symbol a node is drawn with. @param {NetNode} node */
export function symbolOf(node) {
  return node.role || (removable(node) ? "removable" : "");
}

/** @type {(pen: Pen, scene: Scene) => Badge[]} */
export function paint(pen, scene) {
  const { model, view, marks, selection, palette } = scene;
  const marked = RANKED_MARKS.flatMap((mark) => partsIn(model, marks[mark]));
  const markFor = new Map(marked.map((part) => [part, markOf(part, marks)]));
  /** @param {Arc} arc */
  const kindOf = (arc) => markFor.get(arc) ?? lineOf(arc);
  const area = [-MARGIN, -MARGIN, view.width + MARGIN, view.height + MARGIN];
  /** @type {Record<string, ArcShape[]>} */
  const layers = Object.fromEntries(Object.keys(LINES).map((kind) => [kind, []]));
  const glow = Math.max(4, Math.min(11, view.spacing / 4));
  pen.lineJoin = "round";
  for (const arc of model.arcs.values()) {
    const shape = shapeOf(arc, view, area);
    if (!shape) continue;
    layers[kindOf(arc)].push(shape);
    if (marks.group.arcs.has(arc.key)) HALOS.group(pen, shape, palette, glow);
    if (selection.arcs.has(arc.key)) HALOS.selected(pen, shape, palette, glow);
  }
  /** @type {NodeSpot[]} */
  const nodes = [];
  for (const node of model.nodes.values()) {
    const [x, y, r] = [view.screenX(node.x), view.screenY(node.y), view.radius(node)];
    if (x < area[0] || y < area[1] || x > area[2] || y > area[3]) continue;
    if (r >= 0.9) nodes.push({ node, x, y, r });
    if (selection.nodes.has(node.key))
      disc(pen, x, y, r * 1.4 + (markFor.has(node) ? 7 : 3), palette.selected);
  }

  /** @param {string} kind */
  const paintLayer = (kind) => {
    /** @param {Arc} arc */
    const paired = ({ twin }) => twin !== null && kindOf(twin) === kind;
    if (kind === "plain" && view.spacing * ARROW_SHARE < SMALLEST_ARROW)
      paintCrowd(pen, layers[kind], paired, scene);
    else for (const shape of layers[kind]) paintArc(pen, shape, kind, paired(shape.arc), scene);
  };
  pen.globalAlpha = marked.length && view.spacing > 14 ? 0.62 : 1;
  for (const kind of Object.keys(layers)) if (!(kind in BADGES)) paintLayer(kind);
  pen.globalAlpha = 1;
  RANKED_MARKS.forEach(paintLayer);
  const terminals = nodes.filter(({ node }) => node.role);
  for (const spot of [...nodes.filter(({ node }) => !node.role), ...terminals]) {
    nodeSymbol(pen, symbolOf(spot.node), spot, spot.r, palette);
  }
  const badges = placeBadges(scene, terminals);
  paintBadges(pen, badges, scene);
  paintLabels(pen, { nodes, layers, badges }, scene);
  return badges;
}

/**
 * `paired` says that the arc's twin is of the same kind, so that one line serves both.
 * @type {(arc: Arc, paired: boolean, scene: Scene) => number}
 */
function widthOf({ twin, values }, paired, { model, view }) {
  const mean = paired && twin ? Math.max(values.mean, twin.values.mean) : values.mean;
  const room = Math.max(model.arcs.size > 6000 ? 0.45 : 0.7, Math.min(1.5, view.spacing / 40));
  return room * (0.7 + 1.5 * Math.min(1, mean / model.largeMean));
}

/** Whether an arc's twin draws the line of both. @type {(arc: Arc, paired: boolean) => boolean} */
function leftToTwin({ twin, key }, paired) {
  return paired && twin !== null && twin.key < key;
}

/**
 * Plain arcs that are too small for arrowheads, by their width to a tenth of a pixel.
 * @type {(pen: Pen, shapes: ArcShape[], paired: (arc: Arc) => boolean, scene: Scene) => void}
 */
function paintCrowd(pen, shapes, paired, scene) {
  /** @type {Shape[][]} */
  const byTenths = [];
  for (const shape of shapes) {
    const both = paired(shape.arc);
    if (leftToTwin(shape.arc, both)) continue;
    (byTenths[Math.round(10 * widthOf(shape.arc, both, scene))] ??= []).push(shape);
  }
  byTenths.forEach((alike, tenths) => strokeShapes(pen, alike, scene.palette.arc, tenths / 10));
}

/** @type {(pen: Pen, shape: ArcShape, kind: string, paired: boolean, scene: Scene) => void} */
function paintArc(pen, shape, kind, paired, scene) {
  const { view, palette } = scene;
  const { arc, length } = shape;
  const { twin, values } = arc;
  const width = widthOf(arc, paired, scene);
  if (!leftToTwin(arc, paired)) LINES[kind](pen, shape, palette, width);
  const size = Math.min(7 + 1.6 * width, Math.min(length, view.spacing) * ARROW_SHARE);
  // As on any road map, a line with no arrow runs both ways.
  const bothWays = paired || !values.directed || (twin !== null && !(kind in BADGES));
  if (size < SMALLEST_ARROW || (bothWays && view.geographic)) return;
  const [colour, head] = [colourOf(kind, palette), size * (kind === "cut" ? 1.3 : 1)];
  arrowhead(pen, shape, colour, head, view.radius(arc.head), false);
  if (!values.directed) arrowhead(pen, shape, colour, head, view.radius(arc.tail), true);
}

/** Draw what follows the pointer. @type {(pen: Pen, scene: Scene, pointer: Pointer) => void} */
export function paintPointer(pen, { view, palette }, { hover, draft, box }) {
  Object.assign(pen, { globalAlpha: 0.25, lineJoin: "round", fillStyle: palette.cut });
  const shape = hover?.of === "arc" && shapeOf(hover, view);
  if (shape) strokeShape(pen, shape, palette.cut, 9);
  if (hover?.of === "node") {
    disc(pen, view.screenX(hover.x), view.screenY(hover.y), view.radius(hover) + 5, palette.cut);
  }
  if (box) pen.fillRect(box.from.x, box.from.y, box.to.x - box.from.x, box.to.y - box.from.y);
  pen.globalAlpha = 1;
  if (draft) {
    const [from, to] = [draft.from, draft.to].map(({ x, y }) => [view.screenX(x), view.screenY(y)]);
    const line = straight(from[0], from[1], to[0], to[1]);
    strokeShape(pen, line, palette.cut, 2, [6, 4]);
    if (line.length > 12) arrowhead(pen, line, palette.cut, 11, 0, false);
  }
}
