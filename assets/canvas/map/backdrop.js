// What lies behind a geographic network: outlines or tiles, with a scale bar and their credit.

import { element, freshPen } from "../dom.js";
import { disc } from "../draw/symbols.js";
import { View } from "../view.js";
import { loadOutlines, paintOutlines, tooClose } from "./outlines.js";
import { metresPerPixel, scaleBar } from "./projection.js";
import { Tiles } from "./tiles.js";

const LOCATOR = { width: 96, height: 72, metresPerPixel: 5000 };
// Tiles are asked for once the view rests, and not for every step of a zoom.
const REST_MS = 150;

export class Backdrop {
  /** A canvas of its own: a browser will not save one on which another site's tile was drawn. */
  canvas = element("canvas", { class: "backdrop", "aria-hidden": "true" });
  #bar = element("div", { class: "scale", "aria-label": "Scale" });
  #locator = element("canvas", { class: "locator", role: "img", "aria-label": "The region" });
  #credit = element("div", { class: "credit" });
  corner = element(
    "div",
    { class: "map-corner", hidden: "" },
    this.#locator,
    this.#bar,
    this.#credit,
  );
  #source = /** @type {BackdropSource | null} */ (null);
  #outlines = /** @type {import("./outlines.js").Outlines | null} */ (null);
  #tiles = /** @type {Tiles | null} */ (null);
  #rest = 0;

  /** @param {() => void} onchange Called when there is more to draw. */
  constructor(onchange) {
    this.onchange = onchange;
  }

  /** @param {BackdropSource | null} source Null for a network that is not geographic. */
  use(source) {
    if (JSON.stringify(source?.tiles) !== JSON.stringify(this.#source?.tiles)) {
      this.#tiles = source?.tiles ? new Tiles(source.tiles, this.onchange) : null;
    }
    this.#source = source;
    this.corner.hidden = !source;
    if (!source || this.#outlines) return;
    loadOutlines(new URL(`../${source.outlines}`, import.meta.url)).then(
      (outlines) => {
        this.#outlines = outlines;
        this.onchange();
      },
      () => {}, // The network is drawn all the same, and the next run tries again.
    );
  }

  /** @type {(view: View, palette: Palette) => void} */
  paint(view, palette) {
    if (!this.#source) return void freshPen(this.canvas, 1, 1);
    const pen = freshPen(this.canvas, view.width, view.height);
    this.paintOwn(pen, view, palette);
    const tiled = this.#tiles?.paint(pen, view, palette) ?? false;
    clearTimeout(this.#rest);
    if (this.#tiles) this.#rest = setTimeout(() => this.#tiles?.want(view), REST_MS);
    const outlined = Boolean(this.#outlines) && !tiled;
    this.#locator.hidden = !(outlined && tooClose(view));
    if (!this.#locator.hidden) this.#paintLocator(view, palette);
    const credits = [this.#tiles?.source.attribution, outlined && this.#source.credit];
    this.#credit.textContent = credits.filter(Boolean).join(" · ");
  }

  /**
   * Draw the built-in part of the map, and return its credit.
   * @type {(pen: Pen, view: View, palette: Palette) => string}
   */
  paintOwn(pen, view, palette) {
    if (!this.#source) return "";
    if (this.#outlines && !tooClose(view)) {
      paintOutlines(pen, this.#outlines, view, palette);
      return this.#source.credit;
    }
    pen.fillStyle = palette.land;
    pen.fillRect(0, 0, view.width, view.height);
    return "";
  }

  /** Keep the scale bar true. This is cheap enough for every frame. @param {View} view */
  measure(view) {
    if (!this.#source) return;
    const { pixels, label } = scaleBar(view);
    this.#bar.style.width = `${pixels}px`;
    this.#bar.textContent = label;
  }

  /** @type {(view: View, palette: Palette) => void} */
  #paintLocator(view, palette) {
    const { width, height } = LOCATOR;
    const scale = (view.scale * metresPerPixel(view)) / LOCATOR.metresPerPixel;
    const region = Object.assign(new View(), { x: view.x, y: view.y, width, height, scale });
    const pen = freshPen(this.#locator, width, height);
    this.paintOwn(pen, region, palette);
    disc(pen, width / 2, height / 2, 4.5, palette.paper);
    disc(pen, width / 2, height / 2, 3, palette.ink);
  }
}
