// Which arc or node a click means, and what it does to the selection.

import { arcAt, nodeAt } from "./geometry.js";
import { holds, keysOf, partsIn, present } from "./model.js";

/**
 * The part under the pointer. A finger needs some `slack`, in pixels.
 * @param {Pick<Scene, "model" | "view" | "marks">} scene @param {Badge[]} badges @param {Point} at
 */
export function partAt({ model, view, marks }, badges, at, slack = 0) {
  const badge = badges.findLast(
    ({ x, y, r }) => Math.hypot(x - at.x, y - at.y) <= r + 1 + slack / 2,
  );
  const [badged] = badge ? partsIn(model, keysOf([badge.part])) : [];
  // Where arcs lie too close to aim at, the plan's own are the ones that the user means.
  const planned = view.spacing < 20 ? [...marks.removed.arcs, ...marks.cut.arcs] : [];
  return (
    badged ??
    arcAt(present(model.arcs, planned), view, at, slack) ??
    nodeAt(model.nodes.values(), view, at, Math.min(slack, view.spacing / 6)) ??
    arcAt(model.arcs.values(), view, at, slack)
  );
}

/** A part, with its twin if it is half of a two-way road. @type {(part: Part | null) => Part[]} */
export function whole(part) {
  if (!part) return [];
  return part.of === "arc" && part.twin ? [part, part.twin] : [part];
}

/**
 * The selection after a click on `part`. A two-way road is selected whole, and further clicks take
 * each direction in turn. With `adding`, the part joins or leaves the selection.
 * @type {(model: Model, selection: PartSets, part: Part | null, adding: boolean) => PartLists}
 */
export function afterClick(model, selection, part, adding) {
  const [road, selected] = [whole(part), partsIn(model, selection)];
  const held = road.filter((each) => holds(selection, each));
  if (adding) {
    const rest = selected.filter((each) => !road.includes(each));
    return keysOf(held.length ? rest : [...rest, ...road]);
  }
  if (road.length < 2 || !held.length || held.length < selected.length) return keysOf(road);
  if (held.length === 2) return keysOf([road[0]]);
  return keysOf(held[0] === road[0] ? [road[1]] : road);
}
