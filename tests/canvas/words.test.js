import assert from "node:assert/strict";
import { test } from "node:test";

import { entries } from "../../assets/canvas/draw/legend.js";
import { cardLines, summary, written } from "../../assets/canvas/words.js";
import { FIELDS, scene } from "./scene.js";

const UNITS = { flow: ["", " trucks/day"], cost: ["$", ""], cents: true };

function card({ model, marks }, key) {
  return cardLines(model.arcs.get(key) ?? model.nodes.get(key), model, marks, UNITS);
}

test("a card has the name and the units, and tells of both ways only where they differ", () => {
  const values = {
    mean: [4200, 4200, 1],
    sd: [840, 840, 0],
    cost: [24971.2, 24971.2, "Infinity"],
    names: ["I-70", "I-70", ""],
  };
  const numbers = ["Capacity: 4,200 ± 840 trucks/day", "Cost: $24,971.20"];
  assert.deepEqual(card(scene({ values }), "out"), ["I-70", "s ⇄ a, each way", ...numbers]);
  assert.deepEqual(card(scene({ values }, { removed: [["back"], []] }), "out"), [
    ...["I-70", "s → a", ...numbers],
    ...["a → s", ...numbers, "Removed by this plan"],
  ]);
  assert.equal(card(scene({ values }), "on").at(-1), "Cannot be removed");
});

test("a card tells of any field that the server declares, once it is in use", () => {
  const fields = [...FIELDS, { ...FIELDS.at(-1), name: "node_toll", label: "Toll", usual: 0 }];
  const drawn = scene({ fields, values: { node_toll: [0, 3, 0], success: [1, 1, 0.07] } });
  assert.deepEqual(card(drawn, "a"), ["a", "3 arcs", "Toll: $3"]);
  assert.deepEqual(card(drawn, "t"), ["t", "Sink: flow ends here", "1 arc"]);
  assert.equal(card(drawn, "on").at(-1), "Success: 7 %");
});

test("an arc named Infinity keeps its name", () => {
  assert.deepEqual(card(scene(), "on").slice(0, 3), ["Infinity", "a → t", "Capacity: unlimited"]);
});

test("a field shows a number with every digit that matters", () => {
  const texts = [1500, 0.1 + 0.2, 1e-9, Infinity, NaN].map((value) => written(FIELDS[0], value));
  assert.deepEqual(texts, ["1,500", "0.3", "1e-9", "unlimited", ""]);
});

test("money shows both digits of its cents, and other costs stay as they are", () => {
  const cost = { ...FIELDS[0], unit: "cost" };
  const texts = [4100.5, 7, 0.125].map((value) => written(cost, value, true));
  assert.deepEqual(texts, ["4,100.50", "7", "0.125"]);
  assert.equal(written(cost, 4100.5), "4,100.5");
});

test("the summary and the legend tell nodes from arcs, and name only what is drawn", () => {
  const drawn = scene({}, { removed: [[], ["a"]], lost: [["out"], []] });
  assert.match(summary(drawn.model, drawn.marks), /; 1 removed, 0 in .*, 1 lost$/);
  assert.deepEqual(
    entries(drawn).map(([, meaning]) => meaning),
    ["Removed node", "Lost", "Source", "Sink", "One-way", "Two-way", "Unlimited"],
  );
});
