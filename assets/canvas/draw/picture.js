// Saving the view as a picture.

import { element, freshPen } from "../dom.js";
import { straight } from "../geometry.js";
import { scaleBar } from "../map/projection.js";
import { entries, SWATCH, swatch } from "./legend.js";
import { paint } from "./paint.js";
import { strokeShape } from "./symbols.js";

/**
 * Download what is in view as a PNG at twice the screen's size, with the legend beneath.
 * @type {(scene: Scene, backdrop: import("../map/backdrop.js").Backdrop) => void}
 */
export function savePicture(scene, backdrop) {
  const { model, view, marks, palette } = scene;
  const canvas = element("canvas");
  const text = {
    font: `12px ${palette.font}`,
    fillStyle: palette.ink,
    textAlign: "left",
    textBaseline: "middle",
  };
  const ruler = Object.assign(freshPen(canvas, 1, 1), text);
  let [x, y] = [12, view.height + 8];
  const seats = entries(scene).map(([kind, meaning]) => {
    const width = SWATCH.width + ruler.measureText(meaning).width + 20;
    if (x + width > view.width) [x, y] = [12, y + 22];
    x += width;
    return { kind, meaning, left: x - width, top: y };
  });
  const pen = freshPen(canvas, view.width, y + 26, 2);
  /** @param {number} top */
  const blank = (top) =>
    Object.assign(pen, { fillStyle: palette.paper }).fillRect(0, top, view.width, y + 26);
  blank(0);
  const credit = backdrop.paintOwn(pen, view, palette);
  paint(pen, { model, view, marks, palette, selection: { arcs: new Set(), nodes: new Set() } });
  blank(view.height);
  if (view.geographic) {
    const [{ pixels, label }, low] = [scaleBar(view), view.height - 12];
    strokeShape(pen, straight(12, low, 12 + pixels, low), palette.ink, 2);
    Object.assign(pen, text).fillText(label, 12, low - 10);
    Object.assign(pen, { textAlign: "right" }).fillText(credit, view.width - 8, low);
  }
  for (const { kind, meaning, left, top } of seats) {
    pen.setTransform(2, 0, 0, 2, 2 * left, 2 * top);
    swatch(pen, kind, scene);
    Object.assign(pen, text).fillText(meaning, SWATCH.width + 6, SWATCH.height / 2);
  }
  canvas.toBlob((blob) => {
    if (!blob) return;
    const href = URL.createObjectURL(blob);
    element("a", { href, download: "network.png" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
