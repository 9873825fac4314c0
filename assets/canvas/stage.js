// The drawing surface: the map, the picture, the pointer's layer over them, and the hover card.

import { button, element, freshPen } from "./dom.js";
import { paint, paintPointer } from "./draw/paint.js";
import { savePicture } from "./draw/picture.js";
import { bounds } from "./geometry.js";
import { Backdrop } from "./map/backdrop.js";
import { pointsOf } from "./model.js";
import { View } from "./view.js";
import { cardLines } from "./words.js";

// While the view moves, a picture slower than this is stretched, then redrawn once it rests.
const SLOW_MS = 8; // Half a frame.
const REST_MS = 140;
const PLAN_BUTTONS_PIXELS = 44;

export class Stage {
  view = new View();
  pointer = /** @type {Pointer} */ ({});
  /** The plan's symbols, as last drawn. */
  badges = /** @type {Badge[]} */ ([]);
  backdrop = new Backdrop(() => {
    this.#backdropStale = true;
    this.#schedule();
  });
  #picture = element("canvas", { "aria-hidden": "true" });
  #card = element("div", { class: "card", role: "tooltip", hidden: "" });
  #zoom = element("output", { "aria-label": "Zoom", "aria-live": "off" });
  #painted = { ms: 0, corner: { x: 0, y: 0 }, scale: 1 };
  #stale = false;
  #backdropStale = false;
  #stretched = false;
  #frame = 0;
  #rest = 0;

  /** @param {Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
    this.surface = element("canvas", { class: "surface", role: "img", tabindex: "0" });
    this.notice = element("div", { class: "notice", role: "status" });
    this.empty = element("div", { class: "empty" });
    const controls = element(
      "div",
      { class: "controls" },
      button("add", "Zoom in", () => this.zoom(1.5)),
      this.#zoom,
      button("remove", "Zoom out", () => this.zoom(1 / 1.5)),
      button("fit_screen", "Fit to view", () => this.fit()),
      button("photo_camera", "Save as image", () => savePicture(sheet, this.backdrop)),
    );
    const layers = [this.backdrop.canvas, this.backdrop.corner, this.#picture, this.surface];
    const overlays = [this.empty, controls, this.notice, this.#card];
    this.root = element("div", { class: "stage" }, ...layers, ...overlays);
    new ResizeObserver(() => this.measure()).observe(this.root);
    document.fonts.ready.then(() => this.redraw());
  }

  measure() {
    const { view } = this;
    const { clientWidth: width, clientHeight: height } = this.root;
    if (!width || (width === view.width && height === view.height)) return;
    Object.assign(view, { width, height });
    if (view.fitted) this.fit();
    this.redraw();
  }

  fit() {
    const { model, editable } = this.sheet;
    this.view.fit(model.box, model.nodes.size <= 60, editable ? 0 : PLAN_BUTTONS_PIXELS);
    this.point({});
    this.redraw();
  }

  /** Whether all of `parts` are in view. @param {Part[]} parts */
  shows(parts) {
    return !parts.length || this.view.holds(bounds(parts.flatMap(pointsOf)));
  }

  /** Go close to `parts`. @param {Part[]} parts */
  visit(parts) {
    if (!parts.length) return;
    const box = bounds(parts.flatMap(pointsOf));
    this.view.visit(box, Math.max(box.width, box.height));
    this.point({});
    this.redraw();
  }

  /** @type {(factor: number, x?: number, y?: number) => void} */
  zoom(factor, x, y) {
    this.view.zoom(factor, x, y);
    this.#moved();
  }

  /** @type {(dx: number, dy: number) => void} */
  pan(dx, dy) {
    this.view.pan(dx, dy);
    this.#moved();
  }

  redraw() {
    this.#stale = true;
    this.#schedule();
  }

  /** Change what follows the pointer. @param {Pointer} pointer */
  point(pointer) {
    this.pointer = pointer;
    this.#schedule();
    const { hover, at } = pointer;
    this.#card.hidden = !(hover && at);
    if (!(hover && at)) return;
    const { model, marks, units } = this.sheet;
    const lines = cardLines(hover, model, marks, units);
    this.#card.replaceChildren(...lines.map((line) => element("div", {}, line)));
    /** @type {(point: number, size: number, room: number) => number} */
    const seat = (point, size, room) =>
      Math.max(2, point + 16 + size > room ? point - 12 - size : point + 16);
    const x = seat(at.x, this.#card.offsetWidth, this.view.width);
    const y = seat(at.y, this.#card.offsetHeight, this.view.height);
    this.#card.style.translate = `${x}px ${y}px`;
  }

  #moved() {
    this.point({ draft: this.pointer.draft });
    if (this.#painted.ms < SLOW_MS) return this.redraw();
    const { view } = this;
    const { corner, scale } = this.#painted;
    const shift = `${view.screenX(corner.x)}px, ${view.screenY(corner.y)}px`;
    this.#stretch(`translate(${shift}) scale(${view.scale / scale})`);
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => this.redraw(), REST_MS);
  }

  /** @param {string} transform */
  #stretch(transform) {
    this.#stretched = Boolean(transform);
    this.#picture.style.transform = transform;
    if (this.view.geographic || !transform) this.backdrop.canvas.style.transform = transform;
  }

  #schedule() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      const { sheet, view } = this;
      if (!sheet.ready || !view.width) return;
      if (this.#stale) this.#paint();
      else if (this.#backdropStale && !this.#stretched) this.backdrop.paint(view, sheet.palette);
      this.#backdropStale = false;
      this.backdrop.measure(view);
      this.#zoom.textContent = `${Math.round((100 * view.scale) / view.fittedScale)}%`;
      paintPointer(freshPen(this.surface, view.width, view.height), sheet, this.pointer);
    });
  }

  #paint() {
    const { sheet, view } = this;
    const start = performance.now();
    this.backdrop.paint(view, sheet.palette);
    this.badges = paint(freshPen(this.#picture, view.width, view.height), sheet);
    const painted = { ms: performance.now() - start, corner: view.world(0, 0), scale: view.scale };
    // Browsers turn the strokes into pixels after this frame's script, and that is most of the cost.
    setTimeout(() => (painted.ms = performance.now() - start));
    this.#painted = painted;
    this.#stretch("");
    this.#stale = false;
  }
}
