// One text field of the inspector. The server reads the text, so its answer comes a moment later.

import { element } from "../dom.js";

export class Entry {
  /** The number of the edit that carried the text, if the server has yet to answer it. */
  #sent = 0;
  /** Whether the text is the user's: half typed, on its way or refused. */
  #own = false;
  #dirty = false;
  #words = element("span");

  /**
   * @param {string} label @param {string} help
   * @param {(text: string) => number} commit Sends the text, and returns its edit's number or 0.
   */
  constructor(label, help, commit) {
    this.commit = commit;
    this.input = element("input", {
      "aria-label": label,
      autocomplete: "off",
      oninput: () => (this.#dirty = this.#own = true),
      onfocus: ({ target }) => target.select(),
      onblur: () => this.#send(),
      onkeydown: (event) => event.key === "Enter" && !event.isComposing && this.#send(),
    });
    this.#words.textContent = label;
    this.root = element("label", { title: help }, this.#words, this.input);
  }

  #send() {
    if (!this.#dirty) return;
    this.#dirty = false;
    this.input.ariaInvalid = "false";
    this.#sent = this.commit(this.input.value);
    this.#own = this.#sent > 0;
  }

  /** Hear which edits were `refused`, and which are still `waiting`. @type {(refused: number[], waiting: SentEdit[]) => void} */
  answer(refused, waiting) {
    if (!this.#sent || waiting.some(({ number }) => number === this.#sent)) return;
    const failed = refused.includes(this.#sent);
    this.input.ariaInvalid = String(failed);
    this.#own = failed || this.#dirty;
    this.#sent = 0;
  }

  /** Forget the user's text, because the selection has changed. */
  reset() {
    [this.#sent, this.#own, this.#dirty] = [0, false, false];
    this.input.ariaInvalid = "false";
  }

  /** Show a value, unless the user's own text is there. @type {(text: string, placeholder: string) => void} */
  show(text, placeholder) {
    const { input } = this;
    input.placeholder = placeholder;
    if (this.#own || input.value === text) return;
    input.value = text;
    if (input.matches(":focus")) input.select();
  }

  /** Name the unit beside the label. @param {string} unit */
  setUnit(unit) {
    this.#words.textContent = `${this.input.ariaLabel}${unit && ` (${unit})`}`;
  }
}
