// Small networks and views for the unit tests.

import { buildMarks, buildModel, measure } from "../../assets/canvas/model.js";
import { View } from "../../assets/canvas/view.js";

function field(name, label, usual, more = {}) {
  const of = name.startsWith("node_") ? "node" : "arc";
  const plain = { kind: "amount", meaning: "", unit: "", endless: "", basic: true, spread: "" };
  return { name, of, label, usual, drawn: usual, ...plain, ...more };
}

export const FIELDS = [
  field("mean", "Capacity", 1, { unit: "flow", endless: "unlimited", spread: "sd", drawn: 10 }),
  field("sd", "Spread", 0, { unit: "flow" }),
  field("cost", "Cost", 1, { unit: "cost", endless: "protected" }),
  field("directed", "One-way", true, { kind: "flag" }),
  field("names", "Name", "", { kind: "text" }),
  field("success", "Success", 1, { kind: "chance", basic: false }),
  field("node_cost", "Cost", "Infinity", { unit: "cost", endless: "protected" }),
];

/** s ⇄ a along a bend, then a → t. The view shows a unit as 100 pixels, with (0, 0) at (100, 300). */
export function scene(changes = {}, marks = {}) {
  const model = buildModel({
    meridian: null,
    nodes: ["s", "a", "t"],
    x: [0, 2, 4],
    y: [0, 0, 0],
    roles: ["source", "", "sink"],
    zones: [],
    ids: ["out", "back", "on"],
    tail: [0, 1, 1],
    head: [1, 0, 2],
    correlated: [],
    twins: [[0, 1]],
    bows: [],
    bends: [0, 1].map((arc) => [arc, [1, 1]]),
    fields: FIELDS,
    values: { mean: [4200, 4200, "Infinity"], names: ["High St", "High St", "Infinity"] },
    ...changes,
  });
  measure(model);
  const view = Object.assign(new View(), { width: 600, height: 400, x: 2, y: 1, scale: 100 });
  return { model, view, marks: buildMarks(marks) };
}

export function rounded(numbers, digits = 6) {
  return numbers.map((number) => Number(number.toFixed(digits)) + 0);
}
