// What clicks, drags and the wheel do under each tool.

import { preview } from "./editor/previews.js";
import { nodeAt, within } from "./geometry.js";
import { project, unproject } from "./map/projection.js";
import { keysOf, partsIn, present } from "./model.js";
import { afterClick, partAt, whole } from "./picking.js";
import { Pinch } from "./pinch.js";

// A hand that clicks fast also slips a little, and that must still be a click.
const DRAG_PIXELS = 6;
const FINGER_PIXELS = 8;

/**
 * @typedef {object} Press
 * @property {Point} from
 * @property {Point} last
 * @property {Part | null} item
 * @property {boolean} adding Whether the selection is added to.
 * @property {"pan" | "box" | "arc" | "move"} drag What it does if the pointer moves.
 * @property {boolean} moved
 * @property {Move} [origin] Where the dragged nodes were.
 */

export class Gestures {
  #press = /** @type {Press | null} */ (null);
  /** The name of the node that the arc being drawn starts from. */
  #tail = /** @type {string | null} */ (null);
  #touching = false;

  /** @param {Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
    const { stage } = sheet;
    const pinch = new Pinch(stage);
    /** @type {(type: string, handle: (event: any, at: Point) => unknown) => void} */
    const listen = (type, handle) => {
      /** @param {any} event */
      const listener = (event) =>
        sheet.ready && handle(event, { x: event.offsetX, y: event.offsetY });
      stage.surface.addEventListener(type, listener, { passive: false });
    };
    listen("pointerdown", (event, at) => {
      this.#touching = event.pointerType === "touch";
      if (this.#touching) pinch.press(event.pointerId, at);
      if (pinch.active) this.cancel();
      else this.#down(event, at);
    });
    listen("pointermove", (event, at) => {
      pinch.move(event.pointerId, at);
      if (!pinch.active && (this.#press || event.pointerType !== "touch")) this.#move(at);
    });
    listen("pointerup", (event, at) => {
      pinch.lift(event.pointerId);
      this.#up(at);
    });
    listen("pointercancel", (event) => {
      pinch.lift(event.pointerId);
      this.cancel();
    });
    // A finger leaves as soon as it has tapped, and the card that it asked for should stay.
    listen("pointerleave", (event) => event.pointerType === "touch" || stage.point({}));
    // One finger may scroll the page; two belong to the picture.
    listen("touchmove", (event) => pinch.active && event.cancelable && event.preventDefault());
    listen("wheel", (event, at) => this.#wheel(event, at));
  }

  /** Abandon the gesture under way, and say whether there was one. */
  cancel() {
    const { sheet } = this;
    const busy = Boolean(this.#press || this.#tail);
    if (sheet.dragged && this.#press?.origin) this.#show(this.#press.origin);
    this.#press = this.#tail = sheet.dragged = null;
    sheet.stage.point({});
    return busy;
  }

  /**
   * The edit that moves `nodes` by some pixels from `origin`, by default from where they are.
   * @type {(nodes: string[], dx: number, dy: number, origin?: Move) => Move}
   */
  shifted(nodes, dx, dy, origin) {
    const { model, view } = this.sheet;
    const starts = origin?.places ?? present(model.nodes, nodes).map(({ place }) => place);
    const places = starts.map((start) => {
      const { x, y } = project(start, model.meridian);
      const moved = this.#place({ x: x + dx / view.scale, y: y - dy / view.scale });
      return [dx ? moved[0] : start[0], dy ? moved[1] : start[1]];
    });
    return { kind: "move", nodes, places };
  }

  /** A point's coordinates, with no more digits than a pointer can mean. @param {Point} point */
  #place(point) {
    const { model, view } = this.sheet;
    const digits = Math.max(0, Math.min(100, Math.ceil(Math.log10(view.scale)) + +view.geographic));
    return unproject(point, model.meridian).map((value) => Number(value.toFixed(digits)));
  }

  /** @param {Point} at */
  #itemAt(at) {
    const { model, view, tool, stage } = this.sheet;
    if (!["select", "area", "erase"].includes(tool))
      return nodeAt(model.nodes.values(), view, at, 6);
    return partAt(this.sheet, stage.badges, at, this.#touching ? FINGER_PIXELS : 0);
  }

  /** @type {(event: WheelEvent, at: Point) => void} */
  #wheel(event, at) {
    const { stage, editable, root } = this.sheet;
    // A picture in the middle of a page must not trap someone who is scrolling past it.
    if (!(editable || event.ctrlKey || event.metaKey || root.matches(":focus-within"))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    stage.zoom(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 350), at.x, at.y);
  }

  /** @type {(event: PointerEvent, at: Point) => void} */
  #down(event, at) {
    if (event.button > 1 || !event.isPrimary) return;
    const { stage, tool, editable, mode } = this.sheet;
    // First, so that a half-typed value goes to the arcs that it was typed for.
    stage.surface.focus({ preventScroll: true });
    stage.surface.setPointerCapture(event.pointerId);
    const item = this.#itemAt(at);
    const held = event.shiftKey || event.ctrlKey || event.metaKey;
    const onNode = editable && item?.of === "node";
    /** @type {Press["drag"]} */
    let drag = "pan";
    if (["area", "source", "sink"].includes(tool) || (held && mode !== "view")) drag = "box";
    else if (onNode && tool === "arc") drag = "arc";
    else if (onNode && tool !== "erase") drag = "move";
    // A phone has no Shift key, so there a tap on a part adds it or takes it out.
    const adding = held || (this.#touching && mode === "select" && item !== null);
    const middle = event.button === 1;
    this.#press = { from: at, last: at, item, adding, drag: middle ? "pan" : drag, moved: middle };
  }

  /** @param {Point} at */
  #move(at) {
    const { sheet } = this;
    const press = this.#press;
    if (!press) return this.#hover(at, this.#tail);
    const [dx, dy] = [at.x - press.from.x, at.y - press.from.y];
    press.moved ||= Math.hypot(dx, dy) > DRAG_PIXELS;
    if (!press.moved) return;
    const name = press.item?.key ?? "";
    if (press.drag === "pan") sheet.stage.pan(at.x - press.last.x, at.y - press.last.y);
    if (press.drag === "box") sheet.stage.point({ box: { from: press.from, to: at } });
    if (press.drag === "arc") this.#hover(at, name);
    if (press.drag === "move" && sheet.model.nodes.has(name)) {
      const names = sheet.selection.nodes.has(name) ? sheet.selected.nodes : [name];
      press.origin ??= this.shifted(names, 0, 0);
      sheet.dragged = this.shifted(press.origin.nodes, dx, dy, press.origin);
      this.#show(sheet.dragged);
    }
    press.last = at;
  }

  /** @param {Move} move */
  #show(move) {
    preview(this.sheet.model, move);
    this.sheet.stage.point({});
    this.sheet.stage.redraw();
  }

  /** @type {(at: Point, tailName: string | null) => void} */
  #hover(at, tailName) {
    const { model, view, stage } = this.sheet;
    const [hover, from] = [this.#itemAt(at), model.nodes.get(tailName ?? "")];
    stage.point(from ? { hover, draft: { from, to: view.world(at.x, at.y) } } : { hover, at });
    stage.surface.classList.toggle("over", Boolean(hover));
  }

  /** @param {Point} at */
  #up(at) {
    const { sheet } = this;
    const press = this.#press;
    if (!press) return;
    this.#move(at);
    const move = sheet.dragged;
    this.#press = sheet.dragged = null;
    if (!press.moved) this.#click(press);
    else if (move) sheet.edit(move);
    else if (press.drag === "arc" && press.item) this.#join(press.item.key, this.#itemAt(at), at);
    else if (press.drag === "box")
      this.#enclose(within(sheet.model, sheet.view, press.from, at), press);
    // The card would cover a name that is being typed, and a finger that dragged asked for none.
    if (sheet.namer?.root.hidden === false || (this.#touching && press.moved))
      sheet.stage.point({});
    else this.#hover(at, this.#tail);
  }

  /** @param {Press} press */
  #click({ item, from, adding }) {
    const { sheet } = this;
    const { tool, model, view } = sheet;
    if (tool === "node" && !item) {
      const name = sheet.freshName("n", model.nodes);
      sheet.edit({ kind: "add_node", name, place: this.#place(view.world(from.x, from.y)) });
      sheet.select({ nodes: [name] });
      sheet.namer?.open(name, from);
    } else if (tool === "arc") {
      if (this.#tail && item) this.#join(this.#tail, item, from);
      else this.#tail = item?.key ?? null;
    } else if (tool === "source" || tool === "sink") {
      if (item?.of !== "node") return;
      sheet.edit({ kind: "mark", nodes: [item.key], role: item.role === tool ? "" : tool });
    } else if (tool === "erase") {
      if (item) sheet.edit({ kind: "delete", ...keysOf(whole(item)) });
    } else {
      sheet.select(afterClick(model, sheet.selection, item, adding));
    }
  }

  /**
   * Draw an arc from the node named `tail` to the node `end`, or to a new node `at` a point.
   * @type {(tail: string, end: Part | null, at: Point) => void}
   */
  #join(tail, end, at) {
    const { sheet } = this;
    this.#tail = null;
    if (end?.key === tail) return;
    const id = sheet.freshName("a", sheet.model.arcs);
    const head = end?.key ?? sheet.freshName("n", sheet.model.nodes);
    const place = end ? null : this.#place(sheet.view.world(at.x, at.y));
    sheet.edit({ kind: "add_arc", id, tail, head, place });
    sheet.select({ arcs: sheet.model.arcs.has(id) ? [id] : [] });
    if (!end) sheet.namer?.open(head, at);
  }

  /** @type {(parts: Part[], press: Press) => void} */
  #enclose(parts, { adding, item }) {
    const { sheet } = this;
    if (sheet.tool === "source" || sheet.tool === "sink") {
      const { nodes } = keysOf(parts);
      const marked = nodes.length || !item ? nodes : [item.key];
      if (marked.length) sheet.edit({ kind: "mark", nodes: marked, role: sheet.tool });
    } else {
      sheet.select(keysOf([...(adding ? partsIn(sheet.model, sheet.selection) : []), ...parts]));
    }
  }
}
