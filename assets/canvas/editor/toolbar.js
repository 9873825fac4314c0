// The editor's tools, undo and redo, and finding by name.

import { button, element } from "../dom.js";
import { keysOf, search } from "../model.js";

/** @type {Record<string, {icon: string, key: string, name: string, hint: string}>} */
export const TOOLS = {
  select: {
    icon: "arrow_selector_tool",
    key: "v",
    name: "Select",
    hint: "Click an arc or a node to edit it; Shift adds more. Drag a node to move it, or the sheet to pan.",
  },
  area: {
    icon: "select",
    key: "b",
    name: "Area",
    hint: "Drag a box to select the arcs and nodes in it; Shift adds to the selection.",
  },
  node: {
    icon: "add_circle",
    key: "n",
    name: "Node",
    hint: "Click to add a node, and type its name. Drag a node to move it.",
  },
  arc: {
    icon: "north_east",
    key: "a",
    name: "Arc",
    hint: "Drag from one node to another, or click both in turn. Drag into space to add a node too.",
  },
  source: {
    icon: "play_arrow",
    key: "s",
    name: "Source",
    hint: "Click the nodes where flow starts, or drag a box round them. Click again to unmark.",
  },
  sink: {
    icon: "stop",
    key: "t",
    name: "Sink",
    hint: "Click the nodes where flow ends, or drag a box round them. Click again to unmark.",
  },
  erase: {
    icon: "ink_eraser",
    key: "e",
    name: "Erase",
    hint: "Click an arc to delete it, or a node to delete it with its arcs.",
  },
};

export class Toolbar {
  #hint = element("span");

  /** @param {Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
    this.tools = Object.entries(TOOLS).map(([tool, { icon, key, name }]) => {
      const made = button(icon, `${name} (${key.toUpperCase()})`, () => sheet.choose(tool), name);
      made.dataset.tool = tool;
      return made;
    });
    this.steps = /** @type {const} */ (["undo", "redo"]).map((kind) =>
      button(kind, kind, () => sheet.edit({ kind })),
    );
    const find = element("input", {
      type: "search",
      placeholder: "Find by name",
      "aria-label": "Find arcs or nodes by name",
      title: "Names of arcs or nodes, separated by commas, then Enter",
      onkeydown: (event) => event.key === "Enter" && this.#find(event.target.value),
    });
    const tools = element("div", {
      class: "tools",
      role: "toolbar",
      "aria-label": "Drawing tools",
    });
    tools.append(...this.tools, element("span", { class: "spacer" }), ...this.steps);
    this.root = element("div", {}, tools, element("div", { class: "hint" }, this.#hint, find));
  }

  /** @param {Partial<Data>} data */
  refresh(data) {
    const { tool, outbox } = this.sheet;
    for (const made of this.tools) made.ariaPressed = String(made.dataset.tool === tool);
    this.#hint.textContent = this.#hint.title = TOOLS[tool].hint;
    [data.undo, data.redo].forEach((what, i) => {
      const name = i ? "Redo" : "Undo";
      const step = this.steps[i];
      // With edits on their way, only the server knows whether there is a step to take.
      step.disabled = !what && !outbox.edits.length;
      step.ariaLabel = name;
      step.title = what ? `${name}: ${what}` : name;
    });
  }

  /** @param {string} text */
  #find(text) {
    const { sheet } = this;
    const { found, unknown } = search(sheet.model, text);
    if (unknown) return sheet.say(`No arc or node has “${unknown}” in its name.`);
    sheet.select(keysOf(found));
    if (sheet.view.spacing < 20 || !sheet.stage.shows(found)) sheet.stage.visit(found);
  }
}
