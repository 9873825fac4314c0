// What clicks, drags and the wheel do under each tool.

import { arcAt, nodeAt, within } from "./geometry.js";
import { preview } from "./model.js";

// A hand that clicks fast also slips a little, and that must still be a click.
const DRAG_PIXELS = 6;
const NEW_ARC = { mean: 10, sd: 2, cost: 1 };

export class Gestures {
  #press = null;
  /** The name of the node that the arc being drawn starts from. */
  #tail = null;

  constructor(sheet) {
    this.sheet = sheet;
    const { surface } = sheet.stage;
    const listen = (type, handle) => {
      const listener = (event) =>
        sheet.model && handle(event, { x: event.offsetX, y: event.offsetY });
      surface.addEventListener(type, listener, { passive: false });
    };
    listen("pointerdown", (event, at) => this.#down(event, at));
    listen("pointermove", (_, at) => this.#move(at));
    listen("pointerup", (_, at) => this.#up(at));
    listen("pointercancel", () => this.cancel());
    listen("pointerleave", () => sheet.stage.point({}));
    listen("wheel", (event, at) => this.#wheel(event, at));
  }

  /** Abandon the gesture under way, and say whether there was one. */
  cancel() {
    const { sheet } = this;
    const busy = Boolean(this.#press || this.#tail);
    if (sheet.dragged) this.#show(this.#press.origin);
    this.#press = this.#tail = sheet.dragged = null;
    sheet.stage.point({});
    return busy;
  }

  /** The edit that moves `nodes` by some pixels from `origin`, by default from where they are. */
  shifted(nodes, dx, dy, origin) {
    const { model, view } = this.sheet;
    const here = (name) => [model.nodes.get(name).x / model.stretch, model.nodes.get(name).y];
    const places = (origin?.places ?? nodes.map(here)).map(([x, y]) => {
      const moved = this.#rounded(x + dx / view.scale / model.stretch, y - dy / view.scale);
      return [dx ? moved[0] : x, dy ? moved[1] : y];
    });
    return { kind: "move", nodes, places };
  }

  /** Coordinates with no more digits than a pointer can mean. */
  #rounded(x, y) {
    const digits = Math.max(0, Math.min(100, Math.ceil(Math.log10(this.sheet.view.scale))));
    return [Number(x.toFixed(digits)), Number(y.toFixed(digits))];
  }

  #place(at) {
    const { x, y } = this.sheet.view.world(at.x, at.y);
    return this.#rounded(x / this.sheet.model.stretch, y);
  }

  #itemAt({ x, y }) {
    const { model, view, tool, marks } = this.sheet;
    if (!["select", "area", "erase"].includes(tool)) return nodeAt(model, view, x, y, 6);
    // Where arcs lie too close to aim at, the plan's own are the ones that the user means.
    const marked = view.spacing < 20 ? [...marks.removed, ...marks.cut] : [];
    const planned = arcAt(marked.map((id) => model.arcs.get(id)).filter(Boolean), view, x, y);
    return planned ?? nodeAt(model, view, x, y) ?? arcAt(model.arcs.values(), view, x, y);
  }

  #wheel(event, at) {
    const { stage, editable, root } = this.sheet;
    // A picture in the middle of a page must not trap someone who is scrolling past it.
    if (!(editable || event.ctrlKey || event.metaKey || root.matches(":focus-within"))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    stage.zoom(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 350), at.x, at.y);
  }

  #down(event, at) {
    if (event.button > 1 || !event.isPrimary) return;
    const { stage, tool, editable, mode } = this.sheet;
    // First, so that a half-typed value goes to the arcs that it was typed for.
    stage.surface.focus({ preventScroll: true });
    stage.surface.setPointerCapture(event.pointerId);
    const item = this.#itemAt(at);
    const adding = event.shiftKey || event.ctrlKey || event.metaKey;
    const onNode = editable && item?.name !== undefined;
    let drag = "pan";
    if (["area", "source", "sink"].includes(tool) || (adding && mode !== "view")) drag = "box";
    else if (onNode && tool === "arc") drag = "arc";
    else if (onNode && tool !== "erase") drag = "move";
    const middle = event.button === 1;
    this.#press = { from: at, last: at, item, adding, drag: middle ? "pan" : drag, moved: middle };
  }

  #move(at) {
    const { sheet } = this;
    const press = this.#press;
    if (!press) return this.#hover(at, this.#tail);
    const [dx, dy] = [at.x - press.from.x, at.y - press.from.y];
    press.moved ||= Math.hypot(dx, dy) > DRAG_PIXELS;
    if (!press.moved) return;
    if (press.drag === "pan") sheet.stage.pan(at.x - press.last.x, at.y - press.last.y);
    if (press.drag === "box") sheet.stage.point({ box: { from: press.from, to: at } });
    if (press.drag === "arc") this.#hover(at, press.item.name);
    if (press.drag === "move" && sheet.model.nodes.has(press.item.name)) {
      const { name } = press.item;
      press.origin ??= this.shifted(
        sheet.selection.nodes.has(name) ? sheet.selected.nodes : [name],
        0,
        0,
      );
      sheet.dragged = this.shifted(press.origin.nodes, dx, dy, press.origin);
      this.#show(sheet.dragged);
    }
    press.last = at;
  }

  #show(move) {
    preview(this.sheet.model, move);
    this.sheet.stage.point({});
    this.sheet.stage.redraw();
  }

  #hover(at, tailName) {
    const { model, view, stage } = this.sheet;
    const [hover, tail] = [this.#itemAt(at), model.nodes.get(tailName)];
    stage.point(tail ? { hover, draft: { tail, head: view.world(at.x, at.y) } } : { hover, at });
    stage.surface.classList.toggle("over", Boolean(hover));
  }

  #up(at) {
    const { sheet } = this;
    if (!this.#press) return;
    this.#move(at);
    const [press, move] = [this.#press, sheet.dragged];
    this.#press = sheet.dragged = null;
    if (!press.moved) this.#click(press);
    else if (move) sheet.edit(move);
    else if (press.drag === "arc") this.#join(press.item.name, this.#itemAt(at), at);
    else if (press.drag === "box")
      this.#enclose(within(sheet.model, sheet.view, press.from, at), press);
    this.#hover(at, this.#tail);
  }

  #click({ item, from, adding }) {
    const { sheet } = this;
    const { tool, model } = sheet;
    const picked = {
      arcs: item?.tail ? [item.id] : [],
      nodes: item && !item.tail ? [item.name] : [],
    };
    if (tool === "node" && !item) {
      const name = sheet.freshName("n", model.nodes);
      sheet.edit({ kind: "add_node", name, place: this.#place(from) });
      sheet.select({ nodes: [name] });
    } else if (tool === "arc") {
      if (this.#tail && item) this.#join(this.#tail, item, from);
      else this.#tail = item?.name;
    } else if (tool === "source" || tool === "sink") {
      if (item)
        sheet.edit({ kind: "mark", nodes: picked.nodes, role: item.role === tool ? "" : tool });
    } else if (tool === "erase") {
      if (item) sheet.edit({ kind: "delete", ...picked });
    } else if (adding) {
      const toggled = (kind) => [
        ...sheet.selected[kind].filter((name) => !picked[kind].includes(name)),
        ...picked[kind].filter((name) => !sheet.selection[kind].has(name)),
      ];
      sheet.select({ arcs: toggled("arcs"), nodes: toggled("nodes") });
    } else {
      sheet.select(picked);
    }
  }

  /** Draw an arc from the node named `tail` to the node `end`, or to a new node `at` a point. */
  #join(tail, end, at) {
    const { sheet } = this;
    this.#tail = null;
    if (end?.name === tail) return;
    const id = sheet.freshName("a", sheet.model.arcs);
    const head = end?.name ?? sheet.freshName("n", sheet.model.nodes);
    sheet.edit({
      kind: "add_arc",
      id,
      tail,
      head,
      place: end ? null : this.#place(at),
      values: NEW_ARC,
    });
    sheet.select({ arcs: sheet.model.arcs.has(id) ? [id] : [] });
  }

  #enclose({ arcs, nodes }, { adding, item }) {
    const { sheet } = this;
    if (sheet.tool === "source" || sheet.tool === "sink") {
      const marked = nodes.length || !item ? nodes : [item.name];
      if (marked.length) sheet.edit({ kind: "mark", nodes: marked, role: sheet.tool });
    } else {
      const kept = adding ? sheet.selected : { arcs: [], nodes: [] };
      sheet.select({ arcs: [...kept.arcs, ...arcs], nodes: [...kept.nodes, ...nodes] });
    }
  }
}
