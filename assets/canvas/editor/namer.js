// The field that opens beside a new node, so that its name can be typed at once.

import { element } from "../dom.js";
import { shortcut } from "../keys.js";

export class Namer {
  /** The name of the node that is being named. */
  #node = /** @type {string | null} */ (null);
  root = element("input", {
    class: "namer",
    "aria-label": "Name of the new node",
    hidden: "",
    onkeydown: (event) => this.#key(event),
    onblur: () => this.#close(true),
  });

  /** @param {Sheet} sheet */
  constructor(sheet) {
    this.sheet = sheet;
  }

  /** @type {(node: string, at: Point) => void} */
  open(node, { x, y }) {
    const { root } = this;
    const { width, height } = this.sheet.view;
    [this.#node, root.value, root.hidden] = [node, node, false];
    const left = Math.max(2, Math.min(x - root.offsetWidth / 2, width - root.offsetWidth - 2));
    root.style.translate = `${left}px ${y + 44 > height ? y - 38 : y + 11}px`;
    root.focus({ preventScroll: true });
    root.select();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const { sheet, root } = this;
    if (event.isComposing) return;
    // With nothing typed, there is no text to undo, and it is the node that is meant.
    const undoing =
      (event.ctrlKey || event.metaKey) && /^[yz]$/i.test(event.key) && root.value === this.#node;
    if (event.key === "Enter" && this.#node && root.value.trim() && !this.#rename(this.#node))
      return;
    if (!(event.key === "Enter" || event.key === "Escape" || undoing)) return;
    this.#close(false);
    sheet.stage.surface.focus({ preventScroll: true });
    if (undoing) shortcut(sheet, event);
  }

  /** @param {string} node */
  #rename(node) {
    return !this.sheet.model.nodes.has(node) || this.sheet.rename(node, this.root.value);
  }

  /** @param {boolean} keeping Whether what was typed becomes the name. */
  #close(keeping) {
    const node = this.#node;
    this.#node = null;
    this.root.hidden = true;
    if (node && keeping && this.root.value.trim()) this.#rename(node);
  }
}
