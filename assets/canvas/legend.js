// The key to the symbols, on the page and in saved pictures.

import { element, freshPen } from "./dom.js";
import { kindOf, paint } from "./paint.js";
import { arrowhead, BADGES, HALOS, LINES, nodeSymbol } from "./symbols.js";

const SWATCH = { width: 28, height: 16 };
const MEANINGS = {
  removed: "Removed",
  cut: "Remaining bottleneck (cut)",
  source: "Source",
  sink: "Sink",
  plain: "Arc (wider carries more)",
  twoWay: "Two-way",
  protected: "Protected",
  unlimited: "Unlimited",
  group: "Shared cause",
};

/** The kinds of symbol that the scene uses, with their meanings. */
function entries({ model, marks }) {
  const used = new Set(marks.group.size ? ["group"] : []);
  for (const node of model.nodes.values()) used.add(node.role);
  for (const arc of model.arcs.values()) used.add(kindOf(arc, marks)).add(arc.directed || "twoWay");
  return Object.entries(MEANINGS).filter(([kind]) => used.has(kind));
}

function swatch(pen, kind, palette) {
  const [x, y] = [SWATCH.width / 2, SWATCH.height / 2];
  if (kind === "source" || kind === "sink")
    return nodeSymbol(pen, { role: kind }, x + 6, y, 6, palette);
  const shape = { x1: 0, y1: y, x2: 2 * x, y2: y, mx: x, my: y, length: 2 * x, arc: { bend: 0 } };
  HALOS[kind]?.(pen, shape, palette, 9);
  (LINES[kind] ?? LINES.plain)(pen, shape, palette, 1.5);
  BADGES[kind]?.(pen, shape, palette, 5.5);
  if (kind === "plain" || kind === "twoWay") arrowhead(pen, shape, palette.arc, 8, 0, false);
  if (kind === "twoWay") arrowhead(pen, shape, palette.arc, 8, 0, true);
}

export function legendItems(scene) {
  return entries(scene).map(([kind, meaning]) => {
    const canvas = element("canvas", { "aria-hidden": "true" });
    swatch(freshPen(canvas, SWATCH.width, SWATCH.height), kind, scene.palette);
    return element("li", {}, canvas, meaning);
  });
}

/** Download what is in view as a PNG at twice the screen's size, with the legend beneath. */
export function savePicture(scene) {
  const { view, palette } = scene;
  const canvas = element("canvas");
  const font = `12px ${palette.font}`;
  const ruler = Object.assign(canvas.getContext("2d"), { font });
  let [x, y] = [12, view.height + 8];
  const seats = entries(scene).map(([kind, meaning]) => {
    const width = SWATCH.width + ruler.measureText(meaning).width + 20;
    if (x + width > view.width) [x, y] = [12, y + 22];
    x += width;
    return { kind, meaning, left: x - width, top: y };
  });
  const pen = freshPen(canvas, view.width, y + 26, 2);
  const blank = (top) =>
    Object.assign(pen, { fillStyle: palette.paper }).fillRect(0, top, view.width, y + 26);
  blank(0);
  paint(pen, { ...scene, selection: { arcs: new Set(), nodes: new Set() } });
  blank(view.height);
  for (const { kind, meaning, left, top } of seats) {
    pen.setTransform(2, 0, 0, 2, 2 * left, 2 * top);
    swatch(pen, kind, palette);
    Object.assign(pen, { font, fillStyle: palette.ink, textAlign: "left", textBaseline: "middle" });
    pen.fillText(meaning, SWATCH.width + 6, SWATCH.height / 2);
  }
  canvas.toBlob((blob) => {
    const href = URL.createObjectURL(blob);
    element("a", { href, download: "network.png" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
