// The built-in coasts, lakes, rivers and borders, as in frontier/plots/maps/outlines.py.

import { mercatorY, metresPerPixel } from "./projection.js";

// The outlines are a few kilometres out, so a closer view would show streets in the sea.
const FINEST_METRES_PER_PIXEL = 100;

/** @typedef {{step: number[], origin: number[], layers: Record<string, number[][]>}} Packed */
/** @typedef {{points: Float64Array, low: Point, high: Point}} Path */
/** @typedef {Record<string, Path[]>} Outlines */

/** @type {Promise<Outlines> | null} */
let loading = null;

/**
 * Fetch the outlines from our own server, once for the tab.
 * @param {URL} address
 */
export function loadOutlines(address) {
  loading ??= fetch(address)
    .then((response) => response.blob())
    .then(async (blob) => {
      // A proxy may have unzipped the file on its way.
      const zipped = (await blob.slice(0, 1).text()) !== "{";
      const body = zipped ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob;
      return unpack(await new Response(body).json());
    })
    .catch((error) => {
      loading = null;
      throw error;
    });
  return loading;
}

/** @type {(packed: Packed) => Outlines} */
export function unpack({ step, origin, layers }) {
  /** @param {number[]} moves */
  const path = (moves) => {
    const points = new Float64Array(moves.length);
    const low = { x: Infinity, y: Infinity };
    const high = { x: -Infinity, y: -Infinity };
    for (let i = 0, across = 0, up = 0; i < moves.length; i += 2) {
      const x = (points[i] = origin[0] + step[0] * (across += moves[i]));
      const y = (points[i + 1] = mercatorY(origin[1] + step[1] * (up += moves[i + 1])));
      [low.x, low.y] = [Math.min(low.x, x), Math.min(low.y, y)];
      [high.x, high.y] = [Math.max(high.x, x), Math.max(high.y, y)];
    }
    return { points, low, high };
  };
  return Object.fromEntries(Object.entries(layers).map(([name, all]) => [name, all.map(path)]));
}

/** @param {View} view */
export function tooClose(view) {
  return metresPerPixel(view) < FINEST_METRES_PER_PIXEL;
}

/** @type {(pen: Pen, outlines: Outlines, view: View, palette: Palette) => void} */
export function paintOutlines(pen, outlines, view, palette) {
  pen.fillStyle = palette.water;
  pen.fillRect(0, 0, view.width, view.height);
  /** @type {[layer: string, fill: string, stroke: string][]} */
  const styles = [
    ["land", palette.land, palette.shore],
    ["lakes", palette.water, palette.shore],
    ["rivers", "", palette.shore],
    ["provinces", "", palette.province],
    ["borders", "", palette.border],
  ];
  for (const [layer, fill, stroke] of styles) {
    pen.beginPath();
    for (const turn of [-360, 0, 360]) {
      for (const path of outlines[layer]) trace(pen, path, view, turn);
    }
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: 1 });
    if (fill) pen.fill("evenodd");
    pen.stroke();
  }
}

/** @type {(pen: Pen, path: Path, view: View, turn: number) => void} */
function trace(pen, { points, low, high }, view, turn) {
  const { width, height } = view;
  const [left, right] = [view.screenX(low.x + turn), view.screenX(high.x + turn)];
  const [top, bottom] = [view.screenY(high.y), view.screenY(low.y)];
  if (right < 0 || left > width || bottom < 0 || top > height) return;
  if (right - left < 2 && bottom - top < 2) return;
  /** Which edges of the view a point lies beyond. @type {(i: number) => number} */
  const beyond = (i) => {
    const x = view.screenX(points[i] + turn);
    const y = view.screenY(points[i + 1]);
    return +(x < -2) | (+(x > width + 2) << 1) | (+(y < -2) << 2) | (+(y > height + 2) << 3);
  };
  let lastX = view.screenX(points[0] + turn);
  let lastY = view.screenY(points[1]);
  let lastSides = beyond(0);
  pen.moveTo(lastX, lastY);
  for (let i = 2; i < points.length; i += 2) {
    const x = view.screenX(points[i] + turn);
    const y = view.screenY(points[i + 1]);
    const sides = beyond(i);
    // A continent has thousands of points, and most change no pixel.
    const hidden = i + 2 < points.length && sides & lastSides & beyond(i + 2);
    if (hidden || (i + 2 < points.length && Math.abs(x - lastX) + Math.abs(y - lastY) < 1.5))
      continue;
    pen.lineTo(x, y);
    [lastX, lastY, lastSides] = [x, y, sides];
  }
}
