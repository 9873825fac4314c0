// The list of a plan's arcs and nodes, and the ways to each of them and to all.

import { button, element } from "./dom.js";
import { keysOf, numbering, partsIn } from "./model.js";

export class PlanList {
  #listed = /** @type {Listed[]} */ ([]);
  #list = element("ul", { "aria-label": "The plan's arcs and nodes", hidden: "" });
  #toggle = button("format_list_numbered", "List the plan", () =>
    this.#open(Boolean(this.#list.hidden)),
  );
  #zoom = button("my_location", "Zoom to the plan (P)", () => this.visitAll(), "Zoom to the plan");
  root = element(
    "div",
    { class: "plan", hidden: "" },
    element("div", {}, this.#toggle, this.#zoom),
    this.#list,
  );

  /** @param {Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
    this.#open(false);
  }

  /** Show these parts, and say whether they differ from the last. @param {Listed[]} listed */
  show(listed) {
    if (JSON.stringify(listed) === JSON.stringify(this.#listed)) return false;
    this.#listed = listed;
    this.root.hidden = !listed.length;
    this.#open(!this.#list.hidden);
    return true;
  }

  get parts() {
    return this.#listed.flatMap((entry) => this.#part(entry));
  }

  visitAll() {
    this.sheet.stage.visit(this.parts);
  }

  /** @param {Listed} entry */
  #part({ of, key }) {
    const [arcs, nodes] = of === "arc" ? [[key], []] : [[], [key]];
    return partsIn(this.sheet.model, { arcs, nodes });
  }

  /** @param {boolean} open */
  #open(open) {
    this.#list.hidden = !open;
    this.#toggle.ariaExpanded = String(open);
    const { marks } = this.sheet;
    const numbers = {
      removed: numbering(marks, "removed"),
      protected: numbering(marks, "protected"),
      lost: () => "Lost",
    };
    const shown = open ? this.#listed : [];
    this.#list.replaceChildren(
      ...shown.map((it) => this.#item(it, numbers[it.mark](it.of, it.key))),
    );
  }

  /** @type {(entry: Listed, number: string) => Element} */
  #item(entry, number) {
    const { sheet } = this;
    const { mark, name } = entry;
    const tag = element("b", {}, number);
    tag.style.background = sheet.palette[mark];
    const listeners = {
      onclick: () => this.#lead(this.#part(entry)),
      onpointerenter: () => sheet.stage.point({ hover: this.#part(entry)[0] }),
    };
    const link = element(
      "button",
      { type: "button", title: name, ...listeners },
      tag,
      " ",
      element("span", {}, name),
    );
    return element("li", {}, link);
  }

  /** Go to one part, and show its card. @param {Part[]} parts */
  #lead(parts) {
    const { stage, view } = this.sheet;
    // Where the list would cover the part, it makes way.
    if (this.root.offsetWidth + 30 > view.width / 2) {
      this.#open(false);
      this.#toggle.focus({ preventScroll: true });
    }
    this.sheet.select(keysOf(parts));
    stage.visit(parts);
    stage.point({ hover: parts[0], at: { x: view.width / 2, y: view.height / 2 + 16 } });
  }
}
