// Names and capacities, written wherever they cover no node, badge or other label.

import { along } from "./geometry.js";
import { capacity } from "./words.js";

const MOST_LABELS = 400;
const MOST_LETTERS = 32;
const TEXT = 12;
// Seats for a label, as directions from the thing that it names.
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
];
const CORNERS = [
  [0.85, 0.85],
  [-0.85, 0.85],
  [0.85, -0.85],
  [-0.85, -0.85],
];

/** For each named node, its seats: first those that lie clear of its arcs and their arrowheads. */
function nodeSeats(named, shapes) {
  const seats = () => [...SIDES, ...CORNERS].map((seat, i) => ({ seat, crowding: i / 100 }));
  const byNode = new Map(named.map(({ node }) => [node, seats()]));
  const crowd = (node, shape, x, y, share) => {
    if (!byNode.has(node)) return;
    const [px, py] = along(shape, share);
    for (const entry of byNode.get(node)) {
      const [dx, dy] = entry.seat;
      const cosine =
        (dx * (px - x) + dy * (py - y)) / Math.hypot(dx, dy) / Math.hypot(px - x, py - y);
      // Text is wide, so a seat above or below a node blocks more directions than one beside it.
      entry.crowding += Math.max(0, dy ? cosine - 0.3 : 4 * (cosine - 0.75)) || 0;
    }
  };
  for (const shape of shapes) {
    crowd(shape.arc.tail, shape, shape.x1, shape.y1, 0.1);
    crowd(shape.arc.head, shape, shape.x2, shape.y2, 0.9);
  }
  return (node) =>
    byNode
      .get(node)
      .sort((a, b) => a.crowding - b.crowding)
      .map(({ seat }) => seat);
}

/** The seats on either side of an arc, the outside of its bend first. */
function arcSeats({ x1, y1, x2, y2, mx, my }) {
  const [outX, outY] = [mx - (x1 + x2) / 2, my - (y1 + y2) / 2];
  const length = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1));
  const normal = length ? [(y2 - y1) / length, (x1 - x2) / length] : [0, -1];
  const seats = [normal, normal.map((part) => -part)];
  return normal[0] * outX + normal[1] * outY < -0.5 ? seats.reverse() : seats;
}

export function paintLabels(pen, nodes, layers, { view, palette }) {
  const roomy = view.spacing > 58 && nodes.length < MOST_LABELS;
  const terminals = nodes.filter(({ node }) => node.role);
  const others = roomy ? nodes.filter(({ node }) => !node.role) : [];
  const named = roomy || terminals.length <= 8 ? [...terminals, ...others] : [];
  const badged = roomy ? [...layers.removed, ...layers.cut, ...layers.protected] : [];
  const taken = [
    ...named.map(({ x, y, r }) => ({ x, y, w: r * 0.7, h: r * 0.7 })),
    ...badged.slice(0, MOST_LABELS).map(({ mx, my }) => ({ x: mx, y: my, w: 4, h: 4 })),
  ];
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });

  function write(words, from, clear, seats, colour, weight) {
    const text = words.length > MOST_LETTERS ? `${words.slice(0, MOST_LETTERS - 1)}…` : words;
    pen.font = `${weight} ${TEXT}px ${palette.font}`;
    const [w, h] = [pen.measureText(text).width / 2 + 2, TEXT / 2 + 1];
    for (const [dx, dy] of seats) {
      const [x, y] = [from[0] + dx * (w + clear), from[1] + dy * (h + clear)];
      const covers = (box) => Math.abs(box.x - x) < box.w + w && Math.abs(box.y - y) < box.h + h;
      if (x < w || x > view.width - w || taken.some(covers)) continue;
      taken.push({ x, y, w, h });
      Object.assign(pen, { fillStyle: palette.paper, globalAlpha: 0.9 }).beginPath();
      pen.roundRect(x - w, y - h, 2 * w, 2 * h, 4);
      pen.fill();
      Object.assign(pen, { fillStyle: colour, globalAlpha: 1 }).fillText(text, x, y + 0.5);
      return;
    }
  }

  const seatsOf = nodeSeats(named, Object.values(layers).flat());
  for (const { node, x, y, r } of named)
    write(node.name, [x, y], r + 2, seatsOf(node), palette.ink, 600);
  if (!roomy || view.spacing < 70) return;
  for (const kind of ["removed", "cut", "protected", "plain"]) {
    const planned = kind === "removed" || kind === "cut";
    for (const shape of layers[kind].slice(0, MOST_LABELS)) {
      const [middle, colour] = [[shape.mx, shape.my], planned ? palette[kind] : palette.node];
      const seats =
        kind === "plain" && !shape.loop ? [[0, 0], ...arcSeats(shape)] : arcSeats(shape);
      if (planned) write(shape.arc.id, middle, 7, seats, colour, 600);
      if (shape.length > 56) write(capacity(shape.arc), middle, 7, seats, colour, 400);
    }
  }
}
