import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";

import { unpack } from "../../assets/canvas/map/outlines.js";
import { project, scaleBar, unproject } from "../../assets/canvas/map/projection.js";
import { addressOf, covering, Tiles } from "../../assets/canvas/map/tiles.js";
import { View } from "../../assets/canvas/view.js";
import { rounded } from "./scene.js";

function viewOf(place, zoom) {
  const scale = (256 * 2 ** zoom) / 360;
  return Object.assign(new View(), project(place, 0), { width: 600, height: 400, scale });
}

test("the projection is that of map tiles, and comes back from past the date line", () => {
  assert.deepEqual(rounded(Object.values(project([-180, 85.0511287798], -1))), [-180, 180]);
  const samoa = project([-171.8, -13.8], 183);
  assert.deepEqual(rounded([samoa.x, ...unproject(samoa, 183)]), [188.2, -171.8, -13.8]);
  assert.deepEqual(project([500, 95], null), { x: 500, y: 95 });
});

test("the scale bar is true on the ground", () => {
  // At zoom 10, a pixel is 152.874 m on the equator, and half that at 60°.
  const { pixels, label } = scaleBar(viewOf([10, 60], 10));
  assert.deepEqual([label, Math.round((pixels * 152.874) / 2)], ["5 km", 5000]);
  assert.equal(scaleBar(viewOf([0, 0], 16)).label, "200 m");
});

test("the first tile is the one under the middle of the view", () => {
  assert.deepEqual(covering(viewOf([13.3777, 52.5163], 15), 19)[0], { z: 15, x: 17601, y: 10746 });
  assert.equal(covering(viewOf([13.3777, 52.5163], 15), 12)[0].z, 12);
});

test("addresses wrap round the world, and may count rows from the south", () => {
  assert.equal(addressOf("/{z}/{x}/{y}/{-y}", { z: 2, x: -1, y: 1 }), "/2/3/1/2");
});

test("a hanging tile server holds few connections, and a failed tile is not asked for again", (t) => {
  t.mock.timers.enable({ apis: ["setTimeout", "Date"] });
  const asked = [];
  globalThis.Image = class {
    constructor() {
      asked.push(this);
    }
    removeAttribute() {}
  };
  const [tiles, view] = [new Tiles({ address: "/{z}/{x}/{y}", deepest: 19 }), viewOf([9, 50], 8)];
  const count = covering(view, 19).length;
  tiles.want(view);
  assert.equal(asked.length, 4);
  for (let round = 0; round < 3; round++) t.mock.timers.tick(15_000);
  tiles.want(view);
  assert.equal(asked.length, count);
  t.mock.timers.tick(60_000);
  tiles.want(view);
  assert.equal(asked.length, count + 4);
});

test("the built-in outlines have Lake Victoria where it is", () => {
  const file = new URL("../../frontier/plots/maps/data/outlines.json.gz", import.meta.url);
  const { lakes } = unpack(JSON.parse(gunzipSync(readFileSync(file))));
  const around = lakes.filter(
    ({ low, high }) => low.x < 33 && high.x > 33 && low.y < -1 && high.y > -1,
  );
  assert.deepEqual(
    around.map(({ low, high }) => Math.round(high.x - low.x)),
    [3],
  );
});
