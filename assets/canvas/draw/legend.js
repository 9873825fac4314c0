// The key to the symbols.

import { element, freshPen } from "../dom.js";
import { straight } from "../geometry.js";
import { partsIn } from "../model.js";
import { markOf, RANKED_MARKS } from "./badges.js";
import { lineOf, symbolOf } from "./paint.js";
import { arrowhead, BADGES, HALOS, LINES, nodeBadge, nodeSymbol } from "./symbols.js";

export const SWATCH = { width: 28, height: 16 };
const MEANINGS = {
  removed: "Removed",
  "removed node": "Removed node",
  protected: "Protected",
  "protected node": "Protected node",
  lost: "Lost",
  "lost node": "Lost node",
  cut: "Remaining bottleneck",
  "cut node": "Bottleneck node",
  source: "Source",
  sink: "Sink",
  oneWay: "One-way",
  twoWay: "Two-way",
  fixed: "Cannot be removed",
  unlimited: "Unlimited",
  removable: "Removable node",
  group: "Shared cause",
};

/**
 * The kinds of symbol that the scene uses, with their meanings.
 * @param {Pick<Scene, "model" | "marks">} scene
 */
export function entries({ model, marks }) {
  const used = new Set(marks.group.arcs.size ? ["group"] : []);
  for (const node of model.nodes.values()) used.add(symbolOf(node));
  for (const arc of model.arcs.values()) {
    used.add(lineOf(arc)).add(arc.values.directed && !arc.twin ? "oneWay" : "twoWay");
  }
  for (const part of RANKED_MARKS.flatMap((mark) => partsIn(model, marks[mark]))) {
    used.add(markOf(part, marks) + (part.of === "node" ? " node" : ""));
  }
  return Object.entries(MEANINGS).filter(([kind]) => used.has(kind));
}

/** @type {(pen: Pen, kind: string, scene: Scene) => void} */
export function swatch(pen, kind, { palette, view }) {
  const middle = { x: SWATCH.width / 2, y: SWATCH.height / 2 };
  const right = { x: middle.x + 6, y: middle.y };
  if (kind.endsWith(" node")) return nodeBadge(pen, kind.split(" ")[0], right, 6.8, palette);
  if (["source", "sink", "removable"].includes(kind))
    return nodeSymbol(pen, kind, right, 6, palette);
  const shape = straight(0, middle.y, SWATCH.width, middle.y);
  HALOS[kind]?.(pen, shape, palette, 9);
  (LINES[kind] ?? LINES.plain)(pen, shape, palette, 1.5);
  BADGES[kind]?.(pen, middle, 5.5, palette);
  const heads = { oneWay: [false], twoWay: view.geographic ? [] : [false, true] }[kind] ?? [];
  for (const backwards of heads) arrowhead(pen, shape, palette.arc, 8, 0, backwards);
}

/** @param {Scene} scene */
export function legendItems(scene) {
  return entries(scene).map(([kind, meaning]) => {
    const canvas = element("canvas", { "aria-hidden": "true" });
    swatch(freshPen(canvas, SWATCH.width, SWATCH.height), kind, scene);
    const title = kind.endsWith("Way") ? "A wider line carries more" : meaning;
    return element("li", { title }, canvas, meaning);
  });
}
