// One canvas on the page: what it shows, what is selected, and its exchange with the server.

import { element } from "./dom.js";
import { arrange } from "./geometry.js";
import { Gestures } from "./gestures.js";
import { Inspector } from "./inspector.js";
import { onKey } from "./keys.js";
import { legendItems } from "./legend.js";
import { buildModel, nextNumber, preview } from "./model.js";
import { Outbox } from "./outbox.js";
import { Stage } from "./stage.js";
import { paletteOf } from "./symbols.js";
import { Toolbar, TOOLS } from "./toolbar.js";
import { summary } from "./words.js";

const NOTICE_MS = 7000;

export class Sheet {
  model = null;
  marks = { removed: new Set(), cut: new Set(), group: new Set() };
  selection = { arcs: new Set(), nodes: new Set() };
  outbox = new Outbox();
  tool = "select";
  /** A move that is still being dragged, to be shown over whatever the server sends meanwhile. */
  dragged = null;
  #data = {};
  #numbers = {};
  #noticeTimer = 0;
  #legend = element("ul", { class: "legend", "aria-label": "Legend" });

  /** `mode` is "view", "select" or "edit". */
  constructor(mode) {
    this.mode = mode;
    this.editable = mode === "edit";
    this.stage = new Stage(this);
    this.view = this.stage.view;
    this.gestures = new Gestures(this);
    this.footer = element("div", { class: "footer" }, this.#legend);
    const onkeydown = (event) => onKey(this, event);
    this.root = element("div", { class: `sheet ${mode}`, onkeydown }, this.stage.root, this.footer);
    if (!this.editable) return;
    this.toolbar = new Toolbar(this);
    this.inspector = new Inspector(this);
    this.root.prepend(this.toolbar.root);
    this.footer.append(this.inspector.root);
  }

  /** Take in a run's `data`, and the `columns` of its network. */
  receive(data, columns) {
    const before = this.#data;
    this.#data = data;
    this.palette = paletteOf(this.root);
    for (const kind of Object.keys(this.marks)) this.marks[kind] = new Set(data[kind]);
    const answered = this.editable && this.outbox.acknowledge(data.acknowledged);
    const opened = data.sheet !== before.sheet;
    if (opened) this.#numbers = {};
    if (answered || opened || data.token !== before.token) {
      this.model = buildModel(columns);
      for (const edit of this.outbox.edits)
        if (edit.sheet === data.sheet) preview(this.model, edit);
      if (this.dragged) preview(this.model, this.dragged);
      this.reshape();
      const outgrown = !answered && this.view.fitted && !this.view.holds(this.model.box);
      if (opened || outgrown) this.stage.fit();
    }
    if (opened && this.editable) this.choose(this.model.nodes.size ? "select" : "node");
    if (opened) this.select({});
    if (answered && data.notice) this.say(data.notice);
    this.stage.measure();
    this.#refresh();
  }

  /** Show an edit at once, and send it to the server. */
  edit(edit) {
    preview(this.model, edit);
    this.outbox.add({ ...edit, sheet: this.#data.sheet });
    this.reshape();
    this.#refresh();
  }

  select({ arcs = [], nodes = [] }) {
    const old = this.selection;
    const next = { arcs: new Set(arcs), nodes: new Set(nodes) };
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

  choose(tool) {
    this.tool = this.root.dataset.tool = tool;
    this.gestures.cancel();
    this.toolbar.refresh(this.#data);
    this.stage.empty.textContent = this.#emptyWords();
  }

  say(text) {
    this.stage.notice.textContent = text;
    clearTimeout(this.#noticeTimer);
    this.#noticeTimer = setTimeout(() => this.stage.notice.replaceChildren(), NOTICE_MS);
  }

  /** A name never given out on this sheet, so that an undo on its way cannot bring back a twin. */
  freshName(prefix, inUse) {
    this.#numbers[prefix] = nextNumber(prefix, inUse.keys(), this.#numbers[prefix] ?? 0);
    return prefix + this.#numbers[prefix];
  }

  /** Call after the model's nodes or arcs change. */
  reshape() {
    const { model, view } = this;
    arrange(model);
    view.unit = model.spacing;
    view.sparse = model.nodes.size <= 12;
    const left = (kind) => this.selected[kind].filter((name) => model[kind].has(name));
    this.select({ arcs: left("arcs"), nodes: left("nodes") });
    this.stage.redraw();
  }

  #emptyWords() {
    if (this.model.nodes.size) return "";
    if (!this.editable) return "This network has no nodes yet.";
    return this.tool === "node" ? TOOLS.node.first : "An empty sheet. Choose Node to begin.";
  }

  #refresh() {
    this.root.setAttribute("aria-busy", this.outbox.edits.length > 0);
    this.stage.surface.ariaLabel = `Network: ${summary(this.model, this.marks)}`;
    this.stage.empty.textContent = this.#emptyWords();
    this.#legend.replaceChildren(...legendItems(this));
    this.toolbar?.refresh(this.#data);
    this.#legend.hidden = Boolean(this.inspector?.refresh());
    this.stage.redraw();
  }
}
