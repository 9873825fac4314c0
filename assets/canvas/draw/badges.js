// Where the symbols of a plan stand, so that none is hidden.

import { bounds, shapeOf, straight } from "../geometry.js";
import { holds, partsIn } from "../model.js";
import { BADGES, colourOf, nodeBadge, ring, strokeShape } from "./symbols.js";

/** Later marks outrank earlier ones. @type {Mark[]} */
export const RANKED_MARKS = ["cut", "protected", "lost", "removed"];
// A plan that spans fewer pixels than this is circled, to be found at a glance.
const SMALL_PLAN = 40;
// Keeping badges apart compares every pair.
const MOST_PARTED = 200;

/** The highest mark that a part bears. @type {(part: Part, marks: Marks) => Mark | undefined} */
export function markOf(part, marks) {
  return RANKED_MARKS.findLast((mark) => holds(marks[mark], part));
}

/**
 * A badge for each marked part in view, the most important last. One that would cover a source, a
 * sink or a badge of another mark steps aside.
 * @type {(scene: Pick<Scene, "model" | "view" | "marks">, terminals: NodeSpot[]) => Badge[]}
 */
export function placeBadges({ model, view, marks }, terminals) {
  const size = Math.max(4, Math.min(8, view.spacing / 6));
  /** @type {Badge[]} */
  const badges = [];
  for (const mark of RANKED_MARKS.toReversed()) {
    const parts = partsIn(model, marks[mark]);
    const others = badges.length + parts.length <= MOST_PARTED && mark !== "cut" ? badges : [];
    const obstacles = [...terminals, ...others];
    // A few marks in a crowd of arcs must be larger than the crowd's own symbols.
    const usual = mark !== "cut" && parts.length <= 20 ? Math.max(6, size) : size;
    for (const part of parts) {
      const anchor = anchorOf(part, view);
      if (!anchor || markOf(part, marks) !== mark) continue;
      const r = part.of === "node" ? Math.max(usual * 1.4, view.radius(part) + 2) : usual;
      badges.push({ mark, part, r, anchor, ...clearSeat(anchor, r, obstacles) });
    }
  }
  return badges.reverse();
}

/** The middle of what can be seen of a part. @type {(part: Part, view: View) => Point | null} */
function anchorOf(part, view) {
  const shape = part.of === "arc" ? shapeOf(part, view) : null;
  const [x, y] =
    part.of === "node"
      ? [view.screenX(part.x), view.screenY(part.y)]
      : [shape?.mx ?? 0, shape?.my ?? 0];
  return x > -20 && y > -20 && x < view.width + 20 && y < view.height + 20 ? { x, y } : null;
}

/** @type {(anchor: Point, r: number, obstacles: (Point & {r: number})[]) => Point} */
function clearSeat(anchor, r, obstacles) {
  /** @param {Point} seat */
  const blocker = ({ x, y }) =>
    obstacles.find((it) => Math.hypot(it.x - x, it.y - y) < it.r + r * 0.7);
  const first = blocker(anchor);
  if (!first) return anchor;
  const away = Math.atan2(anchor.y - first.y || -1e-9, anchor.x - first.x);
  const seats = [0, 1, -1, 2, -2, 3].map((turn) => ({
    x: first.x + (first.r + r + 7) * Math.cos(away + turn),
    y: first.y + (first.r + r + 7) * Math.sin(away + turn),
  }));
  return seats.find((seat) => !blocker(seat)) ?? anchor;
}

/** @type {(pen: Pen, badges: Badge[], scene: Scene) => void} */
export function paintBadges(pen, badges, { view, palette }) {
  const removed = badges.filter(({ mark }) => mark === "removed");
  const box = bounds(removed.flatMap((badge) => [badge, badge.anchor]));
  if (removed.length && view.spacing < 24 && Math.max(box.width, box.height) < SMALL_PLAN) {
    pen.globalAlpha = 0.55;
    ring(pen, box, Math.hypot(box.width, box.height) / 2 + 18, palette.removed, 2.5);
    pen.globalAlpha = 1;
  }
  for (const badge of badges) {
    const { mark, anchor, x, y, r } = badge;
    if (anchor.x !== x || anchor.y !== y) {
      strokeShape(pen, straight(anchor.x, anchor.y, x, y), colourOf(mark, palette), 1.5);
    }
    if (badge.part.of === "node") nodeBadge(pen, mark, badge, r, palette);
    else BADGES[mark](pen, badge, r, palette);
  }
}
