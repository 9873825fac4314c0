import assert from "node:assert/strict";
import { test } from "node:test";

import { placeBadges } from "../../assets/canvas/draw/badges.js";
import { along, shapeOf, within } from "../../assets/canvas/geometry.js";
import { keysOf } from "../../assets/canvas/model.js";
import { afterClick, partAt } from "../../assets/canvas/picking.js";
import { Pinch } from "../../assets/canvas/pinch.js";
import { rounded, scene } from "./scene.js";

test("an arc runs along its bends, and is found there and not on its chord", () => {
  const drawn = scene();
  const shape = shapeOf(drawn.model.arcs.get("out"), drawn.view);
  assert.deepEqual(rounded([shape.mx, shape.my, ...along(shape, 0.25)]), [200, 200, 150, 250]);
  assert.equal(partAt(drawn, [], { x: 152, y: 250 }).key, "out");
  assert.equal(partAt(drawn, [], { x: 200, y: 300 }), null);
  assert.equal(drawn.model.box.height, 1);
});

test("an arc is left out only if none of it can be in the area", () => {
  const { model, view } = scene();
  assert.notEqual(shapeOf(model.arcs.get("out"), view, [190, 190, 210, 210]), null);
  assert.equal(shapeOf(model.arcs.get("on"), view, [190, 190, 210, 210]), null);
});

test("a bow pushes the middle to the arc's left, as the report's does", () => {
  const { model, view } = scene({ bows: [[2, 0.1]] });
  const { mx, my } = shapeOf(model.arcs.get("on"), view);
  assert.deepEqual(rounded([mx, my]), [400, 280]);
});

test("a box takes the nodes in it and the arcs whose middle is in it", () => {
  const { model, view } = scene();
  const parts = within(model, view, { x: 450, y: 350 }, { x: 250, y: 250 });
  assert.deepEqual(keysOf(parts), { arcs: ["on"], nodes: ["a"] });
});

test("clicks take a two-way road whole, then each direction in turn", () => {
  const { model } = scene();
  let arcs = [];
  const click = (id, adding = false) => {
    const selection = { arcs: new Set(arcs), nodes: new Set() };
    return (arcs = afterClick(model, selection, model.arcs.get(id), adding).arcs);
  };
  const seen = Array.from({ length: 4 }, () => click("out"));
  assert.deepEqual(seen, [["out", "back"], ["out"], ["back"], ["out", "back"]]);
  assert.deepEqual(click("on", true), ["out", "back", "on"]);
  assert.deepEqual(click("out", true), ["on"]);
});

test("a removed arc too short to see steps out from under the source, and can be clicked", () => {
  const drawn = scene({ x: [0, 0.01, 4], bends: [] }, { removed: [["out"], []] });
  const source = { node: drawn.model.nodes.get("s"), x: 100, y: 300, r: 9 };
  const [badge] = placeBadges(drawn, [source]);
  assert.ok(Math.hypot(badge.x - source.x, badge.y - source.y) > source.r + badge.r);
  assert.equal(partAt(drawn, [badge], badge).key, "out");
});

test("a part bears its highest mark, and removed ones are drawn last", () => {
  const marks = { cut: [["on", "out"], ["a"]], removed: [[], ["a"]], protected: [["on"], []] };
  const badges = placeBadges(scene({}, marks), []).map(({ mark, part }) => `${mark} ${part.key}`);
  assert.deepEqual(badges, ["cut out", "protected on", "removed a"]);
});

test("a pinch keeps what each finger holds under it", () => {
  const { view } = scene();
  const held = [view.world(200, 200), view.world(300, 200)];
  const pinch = new Pinch(view);
  pinch.press(1, { x: 200, y: 200 });
  pinch.press(2, { x: 300, y: 200 });
  pinch.move(2, { x: 400, y: 200 });
  assert.deepEqual(rounded(held.map(({ x }) => view.screenX(x))), [200, 400]);
});

test("a visit holds its box, and comes close enough to show a tiny arc", () => {
  const { view } = scene();
  for (const width of [0, 0.05, 30]) {
    const box = { x: 7, y: -3, width, height: 0 };
    view.visit(box, width);
    assert.ok(view.holds(box));
    assert.ok(width === 0 || width * view.scale >= 89);
  }
});
