// The shapes of arcs, and what lies under the pointer.

// Steering arcs round nodes compares every arc with every node, so only small networks get it.
const MOST_STEERED = 200_000;

/** Bend the arcs that would hide one another, and measure what the drawing's sizes depend on. */
export function arrange(model) {
  let number = 0;
  for (const node of model.nodes.values()) node.number = number++;
  const bundles = new Map();
  const [lengths, means] = [[], []];
  for (const arc of model.arcs.values()) {
    const [a, b] = [arc.tail.number, arc.head.number];
    const pair = Math.min(a, b) * number + Math.max(a, b);
    if (bundles.has(pair)) bundles.get(pair).push(arc);
    else bundles.set(pair, [arc]);
    const length = Math.hypot(arc.head.x - arc.tail.x, arc.head.y - arc.tail.y);
    if (length) lengths.push(length);
    if (arc.mean < Infinity) means.push(arc.mean);
  }
  const box = bounds(model.nodes.values());
  const spread = Math.max(box.width, box.height) / Math.sqrt(number || 1);
  model.box = box;
  // Long arcs do not mean that there is room: many of them may share the same area.
  const share = Math.sqrt((box.width * box.height) / Math.max(number, model.arcs.size / 2));
  const crowded = Math.min(quantile(lengths, 0.5) || spread, share || spread);
  model.spacing = (number > 30 ? crowded : spread) || 1;
  model.largeMean = quantile(means, 0.9) || 1;
  const steer = number * bundles.size <= MOST_STEERED;
  for (const bundle of bundles.values()) fanOut(bundle, steer && crossesNode(bundle[0], model));
}

function fanOut(bundle, blocked) {
  const step = Math.min(0.2, 0.9 / bundle.length);
  bundle.forEach((arc, i) => {
    const side = arc.tail.number < arc.head.number ? 1 : -1;
    const lane = blocked ? 0.16 + (i * step) / 2 : (i - (bundle.length - 1) / 2) * step;
    arc.bend = arc.tail === arc.head ? i : lane * side;
  });
}

function crossesNode({ tail, head }, model) {
  const near = Math.min(model.spacing, Math.hypot(head.x - tail.x, head.y - tail.y)) * 0.06;
  for (const node of model.nodes.values()) {
    if (node === tail || node === head) continue;
    if (segmentDistance(node.x, node.y, tail.x, tail.y, head.x, head.y) < near) return true;
  }
  return false;
}

function quantile(values, share) {
  return Float64Array.from(values).sort()[Math.floor(values.length * share)];
}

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

/** An arc on the screen: its ends (1, 2), its middle (m) and, for a loop, its radius. */
export function shapeOf(arc, view) {
  const x1 = view.screenX(arc.tail.x);
  const y1 = view.screenY(arc.tail.y);
  if (arc.tail === arc.head) {
    const loop = Math.min(14, view.spacing * 0.22) * (1 + arc.bend * 0.5);
    return { x1, y1, x2: x1, y2: y1, mx: x1, my: y1 - 2 * loop, length: 6 * loop, loop, arc };
  }
  const x2 = view.screenX(arc.head.x);
  const y2 = view.screenY(arc.head.y);
  const mx = (x1 + x2) / 2 + (y2 - y1) * arc.bend;
  const my = (y1 + y2) / 2 - (x2 - x1) * arc.bend;
  const length = Math.sqrt((x2 - x1) ** 2 + (y2 - y1) ** 2);
  return { x1, y1, x2, y2, mx, my, length, loop: 0, arc };
}

/** The point a share `t` of the way along a shape. */
export function along({ x1, y1, x2, y2, mx, my, loop }, t) {
  if (loop) {
    const angle = 2 * Math.PI * t;
    return [x1 - loop * Math.sin(angle), y1 - loop + loop * Math.cos(angle)];
  }
  const lift = 4 * t * (1 - t);
  return [
    x1 + (x2 - x1) * t + (mx - (x1 + x2) / 2) * lift,
    y1 + (y2 - y1) * t + (my - (y1 + y2) / 2) * lift,
  ];
}

/** Whether a shape may reach into the rectangle. */
export function touches({ x1, y1, x2, y2, mx, my, loop }, left, top, right, bottom) {
  return (
    Math.max(x1, x2, mx) + loop >= left &&
    Math.min(x1, x2, mx) - loop <= right &&
    Math.max(y1, y2, my) >= top &&
    Math.min(y1, y2, my) <= bottom
  );
}

function segmentDistance(x, y, x1, y1, x2, y2) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const t = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - x1 - t * dx, y - y1 - t * dy);
}

function shapeDistance(shape, x, y) {
  const pieces = shape.loop || shape.arc.bend ? 12 : 1;
  let least = Infinity;
  for (let i = 0; i < pieces; i++) {
    const ends = [...along(shape, i / pieces), ...along(shape, (i + 1) / pieces)];
    least = Math.min(least, segmentDistance(x, y, ...ends));
  }
  return least;
}

export function nodeAt(model, view, x, y, slack = 0) {
  let [found, least] = [null, Infinity];
  for (const node of model.nodes.values()) {
    const distance = Math.hypot(view.screenX(node.x) - x, view.screenY(node.y) - y);
    const reach = view.radius(node) + Math.min(4, view.spacing / 10) + slack;
    if (distance <= reach && distance < least) [found, least] = [node, distance];
  }
  return found;
}

export function arcAt(arcs, view, x, y) {
  const reach = 8;
  let [found, least] = [null, reach];
  for (const arc of arcs) {
    const shape = shapeOf(arc, view);
    if (!touches(shape, x - 3 * reach, y - 3 * reach, x + 3 * reach, y + 3 * reach)) continue;
    const distance = shapeDistance(shape, x, y);
    if (distance < least) [found, least] = [arc, distance];
  }
  return found;
}

/** The names of the nodes, and the ids of the arcs whose middle lies, between two corners. */
export function within(model, view, from, to) {
  const inside = (x, y) => (x - from.x) * (x - to.x) <= 0 && (y - from.y) * (y - to.y) <= 0;
  const nodes = [...model.nodes.values()].filter((n) =>
    inside(view.screenX(n.x), view.screenY(n.y)),
  );
  const shapes = [...model.arcs.values()].map((arc) => shapeOf(arc, view));
  return {
    nodes: nodes.map((node) => node.name),
    arcs: shapes.filter(({ mx, my }) => inside(mx, my)).map(({ arc }) => arc.id),
  };
}
