// From a network's coordinates to the plane and back, as in frontier/plots/maps/projection.py.

const METRES_PER_DEGREE = 111_319.49;
const HIGHEST_LATITUDE = 89.5;
const RADIAN = 180 / Math.PI;

/** @param {number} latitude */
export function mercatorY(latitude) {
  const limited = Math.max(-HIGHEST_LATITUDE, Math.min(HIGHEST_LATITUDE, latitude));
  return Math.asinh(Math.tan(limited / RADIAN)) * RADIAN;
}

/** @type {(place: number[], meridian: number | null) => Point} */
export function project([x, y], meridian) {
  if (meridian === null) return { x, y };
  return { x: x - 360 * Math.round((x - meridian) / 360), y: mercatorY(y) };
}

/** @type {(point: Point, meridian: number | null) => number[]} */
export function unproject({ x, y }, meridian) {
  if (meridian === null) return [x, y];
  return [x - 360 * Math.round(x / 360), Math.atan(Math.sinh(y / RADIAN)) * RADIAN];
}

/**
 * On the ground, in the middle of a map.
 * @param {{y: number, scale: number}} view
 */
export function metresPerPixel({ y, scale }) {
  return METRES_PER_DEGREE / scale / Math.cosh(y / RADIAN);
}

/**
 * The longest round distance within `longest` pixels.
 * @param {{y: number, scale: number}} view
 */
export function scaleBar(view, longest = 110) {
  const most = longest * metresPerPixel(view);
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const [number, unit] = metres >= 1000 ? [metres / 1000, "km"] : [metres, "m"];
  const label = `${number.toLocaleString("en", { maximumSignificantDigits: 1 })} ${unit}`;
  return { pixels: metres / metresPerPixel(view), label };
}
