// One canvas on the page: what it shows, what is selected, and its exchange with the server.

import { element } from "./dom.js";
import { legendItems } from "./draw/legend.js";
import { paletteOf } from "./draw/symbols.js";
import { Inspector } from "./editor/inspector.js";
import { Namer } from "./editor/namer.js";
import { nextNumber, preview } from "./editor/previews.js";
import { Toolbar } from "./editor/toolbar.js";
import { bounds } from "./geometry.js";
import { Gestures } from "./gestures.js";
import { onKey } from "./keys.js";
import { buildMarks, buildModel, keysOf, measure, partsIn } from "./model.js";
import { Outbox } from "./outbox.js";
import { PlanList } from "./plan.js";
import { Stage } from "./stage.js";
import { summary } from "./words.js";

const NOTICE_MS = 10_000;
const FIRST_STEPS =
  "Click anywhere to add a node. Then join nodes with Arc, and mark a Source and a Sink.";

export class Sheet {
  /** Whether a network has come. */
  ready = false;
  /** @type {Model} */
  model = {
    nodes: new Map(),
    arcs: new Map(),
    fields: [],
    meridian: null,
    box: bounds([]),
    spacing: 1,
    shortest: 1,
    largeMean: 1,
  };
  marks = buildMarks({});
  units = /** @type {Units} */ ({ flow: ["", ""], cost: ["", ""], cents: false });
  selection = /** @type {PartSets} */ ({ arcs: new Set(), nodes: new Set() });
  outbox = new Outbox();
  tool = "select";
  /** A move that is still being dragged, to be shown over whatever the server sends meanwhile. */
  dragged = /** @type {Move | null} */ (null);
  /** Answers the inspector's button for a shared cause. */
  openGroups = () => {};
  #data = /** @type {Partial<Data>} */ ({});
  #numbers = /** @type {Record<string, number>} */ ({});
  #noticeTimer = 0;
  #legend = element("ul", { class: "legend", "aria-label": "Legend" });

  /** @param {Mode} mode */
  constructor(mode) {
    this.mode = mode;
    this.editable = mode === "edit";
    this.stage = new Stage(this);
    this.view = this.stage.view;
    this.gestures = new Gestures(this);
    this.plan = new PlanList(this);
    this.stage.root.append(this.plan.root);
    const footer = element("div", { class: "footer" }, this.#legend);
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => onKey(this, event);
    this.root = element("div", { class: `sheet ${mode}`, onkeydown }, this.stage.root, footer);
    this.palette = paletteOf(this.root);
    if (!this.editable) return;
    this.toolbar = new Toolbar(this);
    this.inspector = new Inspector(this);
    this.namer = new Namer(this);
    this.root.prepend(this.toolbar.root);
    this.stage.root.append(this.namer.root);
    footer.append(this.inspector.root);
  }

  /** Take in a run's `data`, and the `columns` of its network. @type {(data: Data, columns: Columns) => void} */
  receive(data, columns) {
    const before = this.#data;
    [this.#data, this.units, this.ready] = [data, data.units, true];
    this.palette = paletteOf(this.root);
    this.marks = buildMarks(data.marks);
    this.stage.backdrop.use(columns.meridian === null ? null : data.backdrop);
    const answered = Boolean(data.acknowledged && this.outbox.acknowledge(data.acknowledged));
    const opened = data.sheet !== before.sheet;
    if (opened) this.#numbers = {};
    if (answered || opened || data.token !== before.token) {
      const reprojected = columns.meridian !== this.model.meridian;
      this.model = buildModel(columns);
      for (const edit of this.outbox.edits)
        if (edit.sheet === data.sheet) preview(this.model, edit);
      if (this.dragged) preview(this.model, this.dragged);
      this.#reshape();
      const outgrown = !answered && this.view.fitted && !this.view.holds(this.model.box);
      if (opened || outgrown || reprojected) this.stage.fit();
    }
    if (opened && this.editable) this.choose(this.model.nodes.size ? "select" : "node");
    if (opened) this.select({});
    if (answered && data.notice) this.say(data.notice);
    if (answered) this.inspector?.refuse(data.acknowledged?.refused ?? []);
    this.#refresh();
    this.stage.measure();
    // The zoom outlasts a change of plan, but must not hide the new one.
    const changed = this.plan.show(data.listed ?? []);
    if (changed && !this.view.fitted && !this.stage.shows(this.plan.parts)) this.plan.visitAll();
  }

  /** Show an edit at once, send it to the server, and return its number. @param {Edit} edit */
  edit(edit) {
    preview(this.model, edit);
    const number = this.outbox.add({ ...edit, sheet: this.#data.sheet ?? "" });
    this.#reshape();
    this.#refresh();
    return number;
  }

  /** Give a node a new name, or say why not. @type {(node: string, text: string) => boolean} */
  rename(node, text) {
    const [name, { arcs, nodes }] = [text.trim(), this.selected];
    if (name === node) return true;
    if (!name || this.model.nodes.has(name)) {
      this.say(
        name
          ? `Another node is named “${name}”; choose a different name.`
          : "A node needs a name; type one.",
      );
      return false;
    }
    this.edit({ kind: "rename", node, name });
    this.select({ arcs, nodes: nodes.map((each) => (each === node ? name : each)) });
    return true;
  }

  /** @param {Partial<PartLists>} keys */
  select({ arcs = [], nodes = [] }) {
    const old = this.selection;
    const next = { arcs: new Set(arcs), nodes: new Set(nodes) };
    /** @type {(a: Set<string>, b: Set<string>) => boolean} */
    const same = (a, b) => a.size === b.size && [...a].every((item) => b.has(item));
    if (this.mode === "view" || (same(next.arcs, old.arcs) && same(next.nodes, old.nodes))) return;
    this.selection = next;
    this.share();
    this.#refresh();
  }

  get selected() {
    return { arcs: [...this.selection.arcs], nodes: [...this.selection.nodes] };
  }

  share() {
    this.outbox.send(this.selected);
  }

  /** @param {string} tool */
  choose(tool) {
    this.tool = this.root.dataset.tool = tool;
    this.gestures.cancel();
    this.toolbar?.refresh(this.#data);
    this.stage.empty.textContent = this.#emptyWords();
  }

  /** @param {string} text */
  say(text) {
    this.stage.notice.textContent = text;
    clearTimeout(this.#noticeTimer);
    this.#noticeTimer = setTimeout(() => this.stage.notice.replaceChildren(), NOTICE_MS);
  }

  /**
   * A name never given out on this sheet, so that an undo on its way cannot bring back a twin.
   * @type {(prefix: string, inUse: Map<string, unknown>) => string}
   */
  freshName(prefix, inUse) {
    this.#numbers[prefix] = nextNumber(prefix, inUse.keys(), this.#numbers[prefix] ?? 0);
    return prefix + this.#numbers[prefix];
  }

  /** Call after the model's nodes or arcs change. */
  #reshape() {
    const { model, view } = this;
    measure(model);
    view.unit = model.spacing;
    view.shortest = model.shortest;
    view.sparse = model.nodes.size <= 12;
    view.geographic = model.meridian !== null;
    this.select(keysOf(partsIn(model, this.selection)));
    this.stage.redraw();
  }

  #emptyWords() {
    if (this.model.nodes.size) return "";
    if (!this.editable) return "This network has no nodes yet.";
    return this.tool === "node" ? FIRST_STEPS : "An empty sheet. Choose Node to begin.";
  }

  #refresh() {
    this.root.ariaBusy = String(this.outbox.edits.length > 0);
    this.stage.surface.ariaLabel = `Network: ${summary(this.model, this.marks)}`;
    this.stage.empty.textContent = this.#emptyWords();
    this.#legend.replaceChildren(...legendItems(this));
    this.toolbar?.refresh(this.#data);
    this.#legend.classList.toggle("covered", Boolean(this.inspector?.refresh()));
    this.stage.redraw();
  }
}
