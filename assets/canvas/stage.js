// The drawing surface: the picture, the pointer's layer over it, and the hover card.

import { button, element, freshPen } from "./dom.js";
import { savePicture } from "./legend.js";
import { paint, paintPointer } from "./paint.js";
import { View } from "./view.js";
import { arcLines, nodeLines } from "./words.js";

// While the view moves, a picture slower than this is stretched, then redrawn once it rests.
const SLOW_MS = 24;
const REST_MS = 140;

export class Stage {
  view = new View();
  pointer = {};
  #picture = element("canvas", { "aria-hidden": "true" });
  #card = element("div", { class: "card", role: "tooltip", hidden: "" });
  #zoom = element("output", { "aria-label": "Zoom", "aria-live": "off" });
  #painted = { ms: 0 };
  #stale = false;
  #frame = 0;
  #rest = 0;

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
      button("photo_camera", "Save as image", () => savePicture(sheet)),
    );
    const parts = [this.#picture, this.surface, this.empty, controls, this.notice, this.#card];
    this.root = element("div", { class: "stage" }, ...parts);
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
    const { model } = this.sheet;
    if (model) this.view.fit(model.box, model.nodes.size <= 60);
    this.redraw();
  }

  zoom(factor, x, y) {
    this.view.zoom(factor, x, y);
    this.#moved();
  }

  pan(dx, dy) {
    this.view.pan(dx, dy);
    this.#moved();
  }

  redraw() {
    this.#stale = true;
    this.#schedule();
  }

  /** Change what follows the pointer. A `hover` with an `at` also shows its card there. */
  point(pointer) {
    this.pointer = pointer;
    this.#schedule();
    const { hover, at } = pointer;
    this.#card.hidden = !(hover && at);
    if (this.#card.hidden) return;
    const { model, marks } = this.sheet;
    const lines = hover.tail ? arcLines(hover, marks) : nodeLines(hover, model);
    this.#card.replaceChildren(...lines.map((line) => element("div", {}, line)));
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
    this.#picture.style.transform = `translate(${shift}) scale(${view.scale / scale})`;
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => this.redraw(), REST_MS);
  }

  #schedule() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      const { sheet, view } = this;
      if (!sheet.model || !view.width) return;
      if (this.#stale) this.#paint();
      this.#zoom.textContent = `${Math.round((100 * view.scale) / view.fittedScale)}%`;
      paintPointer(freshPen(this.surface, view.width, view.height), sheet, this.pointer);
    });
  }

  #paint() {
    const { sheet, view } = this;
    const start = performance.now();
    paint(freshPen(this.#picture, view.width, view.height), sheet);
    const painted = { ms: performance.now() - start, corner: view.world(0, 0), scale: view.scale };
    // Browsers turn the strokes into pixels after this frame's script, and that is most of the cost.
    setTimeout(() => (painted.ms = performance.now() - start));
    this.#painted = painted;
    this.#picture.style.transform = "";
    this.#stale = false;
  }
}
