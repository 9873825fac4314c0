import assert from "node:assert/strict";
import { test } from "node:test";

import { nextNumber, preview } from "../../assets/canvas/editor/previews.js";
import { keysOf, pointsOf, search } from "../../assets/canvas/model.js";
import { Outbox } from "../../assets/canvas/outbox.js";
import { rounded, scene } from "./scene.js";

const line = (arc) => rounded(pointsOf(arc).flatMap(({ x, y }) => [x, y]));

test("bends follow a moved node, and stay put when their arc is reversed", () => {
  const { model } = scene({ bends: [[2, [2, 1, 4, 1]]] });
  preview(model, { kind: "reverse", arcs: ["on"] });
  assert.deepEqual(line(model.arcs.get("on")), [4, 0, 4, 1, 2, 1, 2, 0]);
  preview(model, { kind: "move", nodes: ["t"], places: [[4, 4]] });
  assert.deepEqual(line(model.arcs.get("on")), [4, 4, 4, 4, 2, 2, 2, 0]);
});

test("deleting takes a node's arcs, and leaves no twin without its other half", () => {
  const { model } = scene();
  preview(model, { kind: "delete", arcs: ["back"], nodes: ["t"] });
  assert.deepEqual([...model.arcs.keys()], ["out"]);
  assert.equal(model.arcs.get("out").twin, null);
});

test("a new arc starts with the server's values, and follows its renamed node", () => {
  const { model } = scene();
  preview(model, { kind: "add_arc", id: "a1", tail: "t", head: "n1", place: [5, 5] });
  preview(model, { kind: "rename", node: "n1", name: "Depot" });
  preview(model, { kind: "rename", node: "Depot", name: "s" });
  const { head, values } = model.arcs.get("a1");
  assert.deepEqual([head.key, values.mean, head.values.node_cost], ["Depot", 10, Infinity]);
  assert.equal(nextNumber("a", model.arcs.keys(), 0), 2);
});

test("a search goes by names and ids, whole before partial", () => {
  const { model } = scene();
  assert.deepEqual(keysOf(search(model, "high").found).arcs, ["out", "back"]);
  assert.deepEqual(keysOf(search(model, "t, back").found), { arcs: ["back"], nodes: ["t"] });
  assert.equal(search(model, "high, low").unknown, "low");
});

test("an edit is sent again until its own client's number is acknowledged", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  globalThis.document = { querySelector: () => null };
  const [outbox, sent] = [new Outbox(), []];
  outbox.transport = ({ edits }) => sent.push(edits.map(({ number }) => number));
  outbox.add({ kind: "undo" });
  outbox.add({ kind: "redo" });
  await Promise.resolve();
  assert.equal(outbox.acknowledge({ client: "another tab", number: 2 }), false);
  assert.equal(outbox.acknowledge({ client: outbox.client, number: 1 }), true);
  t.mock.timers.tick(3000);
  outbox.acknowledge({ client: outbox.client, number: 2 });
  t.mock.timers.tick(60_000);
  assert.deepEqual(sent, [[1, 2], [2]]);
});
