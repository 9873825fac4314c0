// The fields that edit whatever is selected.

import { button, element } from "./dom.js";
import { counted } from "./words.js";

const AMOUNTS = {
  mean: { label: "Mean", help: "Mean capacity, or “unlimited”", infinite: "unlimited" },
  sd: { label: "± Spread", help: "How far the capacity varies: its standard deviation (sd)" },
  cost: {
    label: "Cost",
    help: "What removing the arc takes from the budget",
    infinite: "protected",
  },
};

function field(label, control, title = "") {
  return element("label", { title }, element("span", {}, label), control);
}

function tick(label, title, onchange) {
  const box = element("input", { type: "checkbox", onchange: () => onchange(box.checked) });
  return [box, element("label", { class: "tick", title }, box, label)];
}

/** The value that all `items` share, or undefined if they differ. */
function common(items, read) {
  const first = read(items[0]);
  return items.every((item) => read(item) === first) ? first : undefined;
}

export class Inspector {
  #title = element("strong");
  #shownFor = null;

  constructor(sheet) {
    this.sheet = sheet;
    const onArcs = (kind, more) => sheet.edit({ kind, arcs: sheet.selected.arcs, ...more });
    this.set = (name, value) => onArcs("set", { field: name, value });
    this.amounts = {};
    const amounts = Object.entries(AMOUNTS).map(([name, { label, help }]) => {
      this.amounts[name] = element("input", {
        inputmode: "decimal",
        onchange: () => this.#commit(name),
      });
      return field(label, this.amounts[name], help);
    });
    const protect = (on) => (on ? this.set("cost", null) : onArcs("unprotect"));
    const guarded = tick("Protected", "No plan may remove it", protect);
    const twoWay = tick("Two-way", "One capacity and one cost serve both directions", (on) =>
      this.set("directed", !on),
    );
    [this.guarded, this.twoWay] = [guarded[0], twoWay[0]];
    this.link = button(
      "link",
      "Make these arcs rise and fall together",
      () => sheet.openGroups(),
      "Shared cause",
    );
    this.arcFields = element(
      "div",
      {},
      ...amounts,
      element("div", { class: "ticks" }, guarded[1], twoWay[1]),
      button("swap_horiz", "Reverse (R)", () => onArcs("reverse"), "Reverse"),
      this.link,
    );

    this.name = element("input", { class: "wide", onchange: () => this.#rename() });
    const roles = Object.entries({ "": "Ordinary", source: "Source", sink: "Sink" });
    this.role = element(
      "select",
      {
        onchange: () =>
          sheet.edit({ kind: "mark", nodes: sheet.selected.nodes, role: this.role.value }),
      },
      ...roles.map(([value, label]) => element("option", { value }, label)),
    );
    this.nodeFields = element("div", {}, field("Name", this.name), field("Role", this.role));

    const remove = () => sheet.edit({ kind: "delete", ...sheet.selected });
    this.root = element(
      "div",
      { class: "inspector", role: "group", "aria-label": "Selection" },
      this.#title,
      this.arcFields,
      this.nodeFields,
      button("delete", "Delete (Del)", remove, "Delete"),
    );
    this.root.addEventListener("focusin", ({ target }) => target.select?.());
  }

  /** Show the selection's values, and say whether there is a selection. */
  refresh() {
    const { model, selection, selected } = this.sheet;
    const arcs = selected.arcs.map((id) => model.arcs.get(id));
    const nodes = selected.nodes.map((name) => model.nodes.get(name));
    const count = arcs.length + nodes.length;
    this.root.hidden = !count;
    if (!count) return false;
    const sizes = [
      arcs.length && counted(arcs.length, "arc"),
      nodes.length && counted(nodes.length, "node"),
    ];
    const title = count === 1 ? (arcs[0]?.id ?? "Node") : sizes.filter(Boolean).join(", ");
    this.#title.textContent = this.#title.title = title;
    this.arcFields.hidden = !arcs.length;
    this.nodeFields.hidden = arcs.length > 0;
    this.link.hidden = arcs.length < 2;
    // An answer from the server must not overwrite what is being typed.
    const typing = this.#shownFor === selection ? this.root.getRootNode().activeElement : null;
    this.#shownFor = selection;
    if (arcs.length) this.#showArcs(arcs, typing);
    else this.#showNodes(nodes, typing);
    return true;
  }

  #showArcs(arcs, typing) {
    for (const [name, input] of Object.entries(this.amounts)) {
      if (input === typing) continue;
      const value = common(arcs, (arc) => Number(arc[name].toPrecision(12)));
      input.value = value === Infinity ? AMOUNTS[name].infinite : (value ?? "");
      input.placeholder = arcs.length > 1 ? "mixed" : "";
      input.ariaInvalid = false;
    }
    for (const [box, value] of [
      [this.guarded, common(arcs, (arc) => arc.cost === Infinity)],
      [this.twoWay, common(arcs, (arc) => !arc.directed)],
    ]) {
      [box.checked, box.indeterminate] = [value === true, value === undefined];
    }
  }

  #showNodes(nodes, typing) {
    this.name.parentElement.hidden = nodes.length > 1;
    if (this.name !== typing) this.name.value = nodes[0].name;
    this.role.value = common(nodes, (node) => node.role) ?? "mixed";
  }

  #commit(name) {
    const input = this.amounts[name];
    const { label, infinite } = AMOUNTS[name];
    const text = input.value.trim().toLowerCase();
    const endless = infinite && [infinite, "inf", "∞"].includes(text);
    const number = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(text) && Number(text) < Infinity;
    input.ariaInvalid = !endless && !number;
    if (endless || number) return this.set(name, endless ? null : Number(text));
    const or = infinite ? `, or “${infinite}”` : "";
    this.sheet.say(
      `${label}: “${input.value}” was not used. Type a number from 0 up, such as 2.5${or}.`,
    );
  }

  #rename() {
    const { sheet } = this;
    const [[node], name] = [sheet.selected.nodes, this.name.value.trim()];
    if (name === node) return;
    if (!name) return sheet.say("A node needs a name; type one.");
    if (sheet.model.nodes.has(name))
      return sheet.say(`Another node is named “${name}”; choose a different name.`);
    sheet.edit({ kind: "rename", node, name });
    sheet.select({ nodes: [name] });
  }
}
