// The fields that edit whatever is selected. The server says which fields there are.

import { button, element } from "../dom.js";
import { COST, present, removable, startingValues } from "../model.js";
import { counted, written } from "../words.js";
import { Entry } from "./entry.js";

/**
 * The value that all `parts` share, or undefined if they differ.
 * @template P, T @param {P[]} parts @param {(part: P) => T} read
 */
function common(parts, read) {
  const first = read(parts[0]);
  return parts.every((part) => Object.is(read(part), first)) ? first : undefined;
}

/** @type {(label: string, title: string, onchange: (on: boolean) => void) => Tick} */
function tick(label, title, onchange) {
  const box = element("input", {
    type: "checkbox",
    onchange: ({ target }) => onchange(target.checked),
  });
  return {
    root: element("label", { class: "tick", title }, box, label),
    show: (on) => Object.assign(box, { checked: on === true, indeterminate: on === undefined }),
  };
}

/** @typedef {{root: HTMLElement, show: (on: boolean | undefined) => unknown}} Tick */

/** The controls for arcs, or for nodes. */
class Form {
  entries = /** @type {Map<Field, Entry>} */ (new Map());
  #flags = /** @type {Map<Field, Tick>} */ (new Map());
  /** Whether the rarer fields show; undefined leaves it to whether they are in use. */
  #wantsMore = /** @type {boolean | undefined} */ (undefined);
  #rare = element("div", { class: "rare" });
  #more = button(
    "tune",
    "More fields",
    () => {
      this.#wantsMore = Boolean(this.#rare.hidden);
      this.#showMore(this.#wantsMore);
    },
    "More",
  );

  /** @param {Sheet} sheet @param {Of} of @param {HTMLElement[]} first @param {HTMLElement[]} last */
  constructor(sheet, of, first, last) {
    this.sheet = sheet;
    this.of = of;
    const keys = () => (of === "arc" ? sheet.selected.arcs : sheet.selected.nodes);
    this.removable = tick("Removable", "Whether a plan may remove it", (on) =>
      sheet.edit({ kind: "removable", field: COST[of], keys: keys(), on }),
    );
    const [names, amounts] = [/** @type {Node[]} */ ([]), /** @type {Node[]} */ ([])];
    const ticks = element("div", { class: "ticks" }, this.removable.root);
    for (const field of sheet.model.fields.filter((each) => each.of === of)) {
      if (field.kind === "flag") {
        const flag = tick(field.label, field.meaning, (on) =>
          sheet.edit({ kind: "tick", field: field.name, keys: keys(), on }),
        );
        this.#flags.set(field, flag);
        (field.basic ? ticks : this.#rare).append(flag.root);
        continue;
      }
      const help = field.meaning + (field.endless && ` May be “${field.endless}”.`);
      const entry = new Entry(field.label, help, (text) =>
        sheet.edit({ kind: "type", field: field.name, keys: keys(), text }),
      );
      this.entries.set(field, entry);
      entry.input.classList.toggle("wide", field.kind === "text");
      if (!field.basic) this.#rare.append(entry.root);
      else (field.kind === "text" ? names : amounts).push(entry.root);
    }
    const parts = [...first, ...names, ...amounts, ticks, this.#more, this.#rare, ...last];
    this.root = element("div", { class: "form" }, ...parts);
  }

  /** @param {Part[]} parts */
  show(parts) {
    const { model, units } = this.sheet;
    const usual = startingValues(model.fields, this.of, "usual");
    let rareInUse = false;
    for (const [field, entry] of this.entries) {
      const value = common(parts, ({ values }) => values[field.name]);
      const unnamed = field.kind === "text" && parts.length === 1 ? parts[0].key : "";
      entry.show(
        value === undefined ? "" : written(field, value, units.cents),
        value === undefined ? "mixed" : unnamed,
      );
      // A spread stands beside its capacity, and needs no unit of its own.
      const titled = field.unit === "cost" || Boolean(field.spread);
      entry.setUnit(field.unit && titled ? units[field.unit].join("").trim() : "");
      rareInUse ||= !field.basic && !Object.is(value, usual[field.name]);
    }
    for (const [{ name }, flag] of this.#flags)
      flag.show(common(parts, ({ values }) => values[name]));
    this.removable.show(common(parts, removable));
    this.#showMore(this.#wantsMore ?? (rareInUse || this.#rare.matches(":focus-within")));
  }

  /** @param {boolean} open */
  #showMore(open) {
    this.#rare.hidden = !open;
    this.#more.ariaExpanded = String(open);
  }
}

export class Inspector {
  root = element("div", {
    class: "inspector",
    role: "group",
    "aria-label": "Selection",
    hidden: "",
  });
  /** Built when first needed, by which time the fields are known. */
  #forms = /** @type {Record<Of, Form> | null} */ (null);
  #shownFor = /** @type {PartSets | null} */ (null);
  /** Says how many parts are selected, and chooses between arcs and nodes when both are. */
  #kind = element("select", { "aria-label": "What to edit", onchange: () => this.refresh() });

  /** @param {Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
    this.name = new Entry("Name", "No two nodes have the same name", (text) => {
      sheet.rename(sheet.selected.nodes[0], text);
      return 0;
    });
    this.name.input.classList.add("wide");
    const roles = Object.entries({ "": "Ordinary", source: "Source", sink: "Sink" });
    const mark = () => {
      const role = /** @type {Role} */ (this.role.value);
      sheet.edit({ kind: "mark", nodes: sheet.selected.nodes, role });
    };
    const options = roles.map(([value, label]) => element("option", { value }, label));
    this.role = element("select", { onchange: mark }, ...options);
    const help = "Make these arcs rise and fall together";
    this.link = button("link", help, () => sheet.openGroups(), "Shared cause");
  }

  #build() {
    const { sheet } = this;
    const reverse = () => sheet.edit({ kind: "reverse", arcs: sheet.selected.arcs });
    const remove = () => sheet.edit({ kind: "delete", ...sheet.selected });
    const role = element("label", {}, element("span", {}, "Role"), this.role);
    const forms = {
      arc: new Form(
        sheet,
        "arc",
        [],
        [button("swap_horiz", "Reverse (R)", reverse, "Reverse"), this.link],
      ),
      node: new Form(sheet, "node", [this.name.root, role], []),
    };
    this.root.append(
      this.#kind,
      forms.arc.root,
      forms.node.root,
      button("delete", "Delete (Del)", remove, "Delete"),
    );
    return forms;
  }

  get #entries() {
    return [
      this.name,
      ...Object.values(this.#forms ?? {}).flatMap((form) => [...form.entries.values()]),
    ];
  }

  /** Hear the server's answer: the numbers of the edits that it refused. @param {number[]} refused */
  refuse(refused) {
    for (const entry of this.#entries) entry.answer(refused, this.sheet.outbox.edits);
  }

  /** Show the selection's values, and say whether there is a selection. */
  refresh() {
    const { model, selection } = this.sheet;
    const [arcs, nodes] = [
      present(model.arcs, selection.arcs),
      present(model.nodes, selection.nodes),
    ];
    this.root.hidden = !arcs.length && !nodes.length;
    if (this.root.hidden) return false;
    const forms = (this.#forms ??= this.#build());
    if (this.#shownFor !== selection) {
      this.#shownFor = selection;
      for (const entry of this.#entries) entry.reset();
      const counts = Object.entries({ arc: arcs.length, node: nodes.length }).filter(([, n]) => n);
      this.#kind.replaceChildren(
        ...counts.map(([of, n]) => element("option", { value: of }, counted(n, of))),
      );
      this.#kind.hidden = arcs.length + nodes.length === 1;
      this.#kind.disabled = counts.length === 1;
    }
    const ofArcs = this.#kind.value === "arc";
    [forms.arc.root.hidden, forms.node.root.hidden] = [!ofArcs, ofArcs];
    this.link.hidden = arcs.length < 2;
    if (ofArcs) forms.arc.show(arcs);
    else {
      forms.node.show(nodes);
      this.name.root.hidden = nodes.length > 1;
      this.name.show(nodes[0].key, "");
      this.role.value = common(nodes, (node) => node.role) ?? "mixed";
    }
    return true;
  }
}
