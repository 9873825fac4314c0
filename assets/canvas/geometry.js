// The shapes of arcs on the screen, and what lies under the pointer.

const CURVE_PIECES = 16;
const CURVE = Array.from({ length: CURVE_PIECES - 1 }, (_, i) => ({
  share: (i + 1) / CURVE_PIECES,
  dx: 0,
  dy: 0,
}));

/** @type {(points: Iterable<Point>) => Box} */
export function bounds(points) {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    low = Math.min(low, y);
    high = Math.max(high, y);
  }
  if (left > right) left = right = low = high = 0;
  return { x: (left + right) / 2, y: (low + high) / 2, width: right - left, height: high - low };
}

/** @type {(x1: number, y1: number, x2: number, y2: number) => Shape} */
export function straight(x1, y1, x2, y2) {
  const length = Math.sqrt((x2 - x1) ** 2 + (y2 - y1) ** 2);
  return { x1, y1, x2, y2, mx: (x1 + x2) / 2, my: (y1 + y2) / 2, length, stray: 0, path: null };
}

/**
 * An arc on the screen, or null if it cannot reach into the rectangle `area`, given as left, top,
 * right and bottom.
 * @type {(arc: Arc, view: View, area?: number[]) => ArcShape | null}
 */
export function shapeOf(arc, view, area) {
  const x1 = view.screenX(arc.tail.x);
  const y1 = view.screenY(arc.tail.y);
  const x2 = view.screenX(arc.head.x);
  const y2 = view.screenY(arc.head.y);
  const length = Math.sqrt((x2 - x1) ** 2 + (y2 - y1) ** 2);
  const looped = arc.tail === arc.head && !arc.course;
  const loop = looped ? Math.min(14, view.spacing * 0.22) * (1 + arc.bow / 2) : 0;
  const stray = 2 * loop + Math.abs(arc.bow) * length + (arc.course?.reach ?? 0) * view.scale;
  if (
    area &&
    (Math.max(x1, x2) + stray < area[0] ||
      Math.max(y1, y2) + stray < area[1] ||
      Math.min(x1, x2) - stray > area[2] ||
      Math.min(y1, y2) - stray > area[3])
  ) {
    return null;
  }
  /** @type {ArcShape} */
  const shape = {
    x1,
    y1,
    x2,
    y2,
    mx: (x1 + x2) / 2,
    my: (y1 + y2) / 2,
    length,
    stray,
    path: null,
    arc,
  };
  if (stray < 0.5) return shape; // Bends that no pixel would show are not worth their time.

  const path = (shape.path = [x1, y1, 0]);
  /** @type {(x: number, y: number) => void} */
  const lineTo = (x, y) => {
    const last = path.length - 3;
    path.push(x, y, path[last + 2] + Math.sqrt((x - path[last]) ** 2 + (y - path[last + 1]) ** 2));
  };
  for (const { share, dx, dy } of arc.course?.bends ?? CURVE) {
    const [lift, turn] = [4 * arc.bow * share * (1 - share), 2 * Math.PI * share];
    if (loop) lineTo(x1 - loop * Math.sin(turn), y1 - loop + loop * Math.cos(turn));
    else {
      lineTo(
        x1 + (x2 - x1) * share + dx * view.scale + (y2 - y1) * lift,
        y1 + (y2 - y1) * share - dy * view.scale - (x2 - x1) * lift,
      );
    }
  }
  lineTo(x2, y2);
  shape.length = path[path.length - 1];
  [shape.mx, shape.my] = along(shape, 0.5);
  return shape;
}

/** The point a `share` of the way along a shape. @type {(shape: Shape, share: number) => number[]} */
export function along({ x1, y1, x2, y2, length, path }, share) {
  if (!path) return [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];
  let to = 3;
  while (to < path.length - 3 && path[to + 2] < share * length) to += 3;
  const part = (share * length - path[to - 1]) / (path[to + 2] - path[to - 1] || 1);
  return [0, 1].map((axis) => path[to - 3 + axis] + part * (path[to + axis] - path[to - 3 + axis]));
}

/** @type {(shape: Shape, x: number, y: number) => number} */
function distanceTo(shape, x, y) {
  const path = shape.path ?? [shape.x1, shape.y1, 0, shape.x2, shape.y2, 0];
  let least = Infinity;
  for (let i = 0; i + 3 < path.length; i += 3) {
    const [px, py] = [x - path[i], y - path[i + 1]];
    const [dx, dy] = [path[i + 3] - path[i], path[i + 4] - path[i + 1]];
    const t = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, Math.hypot(px - t * dx, py - t * dy));
  }
  return least;
}

/** @type {(nodes: Iterable<NetNode>, view: View, at: Point, slack?: number) => NetNode | null} */
export function nodeAt(nodes, view, { x, y }, slack = 0) {
  let [found, least] = [/** @type {NetNode | null} */ (null), Infinity];
  for (const node of nodes) {
    const distance = Math.hypot(view.screenX(node.x) - x, view.screenY(node.y) - y);
    const reach = view.radius(node) + Math.min(4, view.spacing / 10) + slack;
    if (distance <= reach && distance < least) [found, least] = [node, distance];
  }
  return found;
}

/** @type {(arcs: Iterable<Arc>, view: View, at: Point, slack?: number) => Arc | null} */
export function arcAt(arcs, view, { x, y }, slack = 0) {
  let [found, least] = [/** @type {Arc | null} */ (null), 8 + slack];
  const area = [x - least, y - least, x + least, y + least];
  for (const arc of arcs) {
    const shape = shapeOf(arc, view, area);
    const distance = shape ? distanceTo(shape, x, y) : Infinity;
    if (distance < least - 1e-6) [found, least] = [arc, distance];
  }
  return found;
}

/**
 * The nodes, and the arcs whose middle lies, between two corners.
 * @type {(model: Model, view: View, from: Point, to: Point) => Part[]}
 */
export function within(model, view, from, to) {
  /** @type {(x: number, y: number) => boolean} */
  const inside = (x, y) => (x - from.x) * (x - to.x) <= 0 && (y - from.y) * (y - to.y) <= 0;
  const shapes = [...model.arcs.values()].flatMap((arc) => shapeOf(arc, view) ?? []);
  return [
    ...shapes.filter(({ mx, my }) => inside(mx, my)).map(({ arc }) => arc),
    ...[...model.nodes.values()].filter(({ x, y }) => inside(view.screenX(x), view.screenY(y))),
  ];
}
