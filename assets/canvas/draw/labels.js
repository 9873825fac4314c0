// Which names and capacities are written, the most important first.

import { along } from "../geometry.js";
import { labelOf, numbering } from "../model.js";
import { capacity } from "../words.js";
import { Lettering } from "./lettering.js";
import { BADGES, colourOf } from "./symbols.js";

const MOST_LABELS = 400;
// Past this many, a plan's labels would hide its shape until the view is closer.
const MOST_PLAN_LABELS = 24;
// A street's name is repeated no closer than this many pixels.
const REPEAT = 260;
// Seats for a label, as directions from the thing that it names.
const AROUND = [0, 4, 2, 6, 1, 7, 3, 5].map((eighth) => {
  const [angle, out] = [(eighth * Math.PI) / 4, eighth % 2 ? 1.2 : 1];
  return [Math.sin(angle), Math.cos(angle)].map((part) => Math.round(100 * out * part) / 100);
});

/**
 * For each named node, its seats: first those that lie clear of its arcs and their arrowheads.
 * @type {(named: NodeSpot[], layers: Record<string, ArcShape[]>) => (node: NetNode) => number[][]}
 */
function nodeSeats(named, layers) {
  const seats = () => AROUND.map((seat, i) => ({ seat, crowding: i / 100 }));
  const byNode = new Map(named.map(({ node }) => [node, seats()]));
  /** @type {(node: NetNode, shape: Shape, x: number, y: number, share: number) => void} */
  const crowd = (node, shape, x, y, share) => {
    const entries = byNode.get(node);
    if (!entries) return;
    const [px, py] = along(shape, share);
    for (const entry of entries) {
      const [dx, dy] = entry.seat;
      const cosine =
        (dx * (px - x) + dy * (py - y)) / Math.hypot(dx, dy) / Math.hypot(px - x, py - y);
      // Text is wide, so a seat above or below a node blocks more directions than one beside it.
      entry.crowding += Math.max(0, dy ? cosine - 0.3 : 4 * (cosine - 0.75)) || 0;
    }
  };
  for (const shapes of Object.values(layers)) {
    for (const shape of shapes) {
      crowd(shape.arc.tail, shape, shape.x1, shape.y1, 0.1);
      crowd(shape.arc.head, shape, shape.x2, shape.y2, 0.9);
    }
  }
  return (node) =>
    (byNode.get(node) ?? []).sort((a, b) => a.crowding - b.crowding).map(({ seat }) => seat);
}

/** The seats on either side of an arc, the outside of its bend first. @param {Shape} shape */
function arcSeats({ x1, y1, x2, y2, mx, my }) {
  const [outX, outY] = [mx - (x1 + x2) / 2, my - (y1 + y2) / 2];
  const length = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1));
  const normal = length ? [(y2 - y1) / length, (x1 - x2) / length] : [0, -1];
  const seats = [normal, normal.map((part) => -part)];
  return normal[0] * outX + normal[1] * outY < -0.5 ? seats.reverse() : seats;
}

/**
 * @param {Pen} pen
 * @param {{nodes: NodeSpot[], layers: Record<string, ArcShape[]>, badges: Badge[]}} drawn
 * @param {Scene} scene
 */
export function paintLabels(pen, { nodes, layers, badges }, scene) {
  const { model, view, palette } = scene;
  const letters = new Lettering(pen, view, palette);
  if (badges.length) letters.keepClear({ x: 0, y: 0, w: 170, h: 36 }); // The plan's buttons.
  const roomy = (view.spacing > 58 && nodes.length < MOST_LABELS) || model.nodes.size <= 30;
  const terminals = nodes.filter(({ node }) => node.role);
  const badged = new Set(badges.filter(({ mark }) => mark !== "cut").map(({ part }) => part));
  // The serial number of a street corner tells nobody anything.
  const others = roomy ? nodes.filter(({ node }) => !node.role && !/^\d{6,}$/.test(node.key)) : [];
  const named = roomy || terminals.length <= 8 ? [...terminals, ...others] : [];
  for (const symbol of [...named, ...badges.slice(-MOST_LABELS)]) letters.reserve(symbol);

  const seatsOf = nodeSeats(named, layers);
  /** @param {NodeSpot} spot */
  const nameNode = ({ node, x, y, r }) =>
    badged.has(node) ||
    letters.beside(node.key, { x, y, r: r + 2 }, seatsOf(node), {
      colour: palette.ink,
      weight: 600,
    });
  named.filter(({ node }) => node.role).forEach(nameNode);
  namePlan(letters, badges, roomy, scene);
  others.forEach(nameNode);
  if (roomy) nameBottleneck(letters, badges, badged, palette);
  const shapes = Object.entries(layers).reverse();
  if (view.spacing > 16)
    nameStreets(
      letters,
      shapes.flatMap(([, all]) => all),
      badged,
      palette,
    );
  if (!roomy || view.spacing < 70) return;
  for (const [kind, all] of shapes) {
    const colour = kind in BADGES ? colourOf(kind, palette) : palette.node;
    if (kind === "unlimited") continue;
    for (const shape of all.slice(0, MOST_LABELS))
      writeCapacity(letters, shape, kind, colour, view);
  }
}

/**
 * Name each removed, lost or protected part. Where a name does not fit, the part gets its
 * number in the plan's list.
 * @type {(letters: Lettering, badges: Badge[], roomy: boolean, scene: Scene) => void}
 */
function namePlan(letters, badges, roomy, { marks, palette }) {
  const planned = badges.filter(({ mark }) => mark !== "cut").reverse();
  if (planned.length > (roomy ? MOST_LABELS : MOST_PLAN_LABELS)) return;
  const seats = [...AROUND.slice(2, 4), ...AROUND];
  const written = new Set();
  for (const { mark, part, x, y, r } of planned) {
    if (part.of === "arc" && written.has(part.twin)) continue;
    written.add(part);
    const [from, colour] = [{ x, y, r: r + 3 }, colourOf(mark, palette)];
    if (letters.beside(labelOf(part), from, seats, { colour, weight: 700 })) continue;
    const number = numbering(marks, mark)(part.of, part.key);
    const style = { colour: palette.paper, ground: colour, weight: 700, size: 11 };
    if (number) letters.beside(` ${number} `, from, seats, style);
  }
}

/**
 * Name the bottleneck's arcs, whose badges leave no room along them, and add those to `done`.
 * @type {(letters: Lettering, badges: Badge[], done: Set<Part>, palette: Palette) => void}
 */
function nameBottleneck(letters, badges, done, palette) {
  const style = { colour: colourOf("cut", palette), weight: 600, size: 11 };
  for (const { mark, part, x, y, r } of badges.slice(-MOST_PLAN_LABELS)) {
    if (mark !== "cut" || part.of !== "arc" || !part.values.names) continue;
    if (part.twin && done.has(part.twin)) continue;
    if (letters.beside(part.values.names, { x, y, r: r + 3 }, AROUND, style)) done.add(part);
  }
}

/** @type {(letters: Lettering, shapes: ArcShape[], done: Set<Part>, palette: Palette) => void} */
function nameStreets(letters, shapes, done, palette) {
  const named = shapes.filter(({ arc, length }) => arc.values.names && length > 16);
  /** @type {Map<string, Point[]>} */
  const written = new Map();
  /** @type {(name: string, at: Point) => unknown} */
  const note = (name, at) => written.set(name, [...(written.get(name) ?? []), at]);
  for (const { arc, mx, my } of named) if (done.has(arc)) note(arc.values.names, { x: mx, y: my });
  const style = { colour: palette.node, weight: 500, size: 11 };
  /** @type {Map<string, number>} */
  const lengths = new Map();
  for (const { arc, length } of named) {
    lengths.set(
      arc.values.names,
      (lengths.get(arc.values.names) ?? 0) + length / (arc.twin ? 2 : 1),
    );
  }
  for (const shape of named.sort((a, b) => b.length - a.length).slice(0, MOST_LABELS)) {
    const [name, at] = [shape.arc.values.names, { x: shape.mx, y: shape.my }];
    if (written.get(name)?.some(({ x, y }) => Math.hypot(x - at.x, y - at.y) < REPEAT)) continue;
    const [[x1, y1], [x2, y2]] = [along(shape, 0.3), along(shape, 0.7)];
    // A name may run on past its arc only where the street does.
    const longest = Math.min(5 * shape.length, lengths.get(name) ?? 0);
    if (letters.alongside(name, at, Math.atan2(y2 - y1, x2 - x1), longest, style)) note(name, at);
  }
}

/** @type {(letters: Lettering, shape: ArcShape, kind: string, colour: string, view: View) => void} */
function writeCapacity(letters, shape, kind, colour, view) {
  const { arc, length } = shape;
  // On a map, names come first, and numbers only on a close look.
  if (length <= 56 || (view.geographic && arc.values.names && view.spacing < 260)) return;
  const { twin, values } = arc;
  const text = capacity(values.mean, values.sd);
  const back = twin ? capacity(twin.values.mean, twin.values.sd) : text;
  if (twin && back === text && twin.key < arc.key) return;
  // Unequal twins each write theirs nearer their own arrowhead.
  const [x, y] = along(shape, back === text ? 0.5 : 0.7);
  const inline = kind === "plain" && arc.tail !== arc.head ? [[0, 0]] : [];
  const words = Number.isNaN(values.reverse_mean)
    ? text
    : `${text}, back ${capacity(values.reverse_mean, 0)}`;
  letters.beside(words, { x, y, r: 7 }, [...inline, ...arcSeats(shape)], { colour, weight: 400 });
}
