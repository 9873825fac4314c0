// Messages to the server. Streamlit keeps only the newest value of a widget, so each message
// repeats every edit that the server has not yet acknowledged by its number.

const FIRST_RETRY_MS = 3000;
const LAST_RETRY_MS = 30_000;
const SERVER_AT_WORK =
  '[data-test-script-state="running"], [data-test-script-state="rerunRequested"]';

export class Outbox {
  client = crypto.getRandomValues(new Uint32Array(2)).join("-");
  edits = /** @type {SentEdit[]} */ ([]);
  /** Set by the component whenever it is mounted, and cleared when it is not. */
  transport = /** @type {((message: object) => void) | null} */ (null);
  #missing = /** @type {string | null} */ (null);
  #numbered = 0;
  #sent = 0;
  #fields = {};
  #queued = false;
  #timer = 0;

  get waiting() {
    return this.edits.length > 0 || this.#missing !== null;
  }

  /**
   * Ask for a network that the server thinks we hold, by its token; null stops asking.
   * @param {string | null} missing
   */
  ask(missing) {
    if (missing !== this.#missing) this.send({ missing });
    this.#missing = missing;
  }

  /** Number an edit, send it, and return its number. @param {Edit & {sheet: string | number}} edit */
  add(edit) {
    this.edits.push({ ...edit, number: ++this.#numbered });
    this.send();
    return this.#numbered;
  }

  /**
   * Forget the edits that the server has dealt with, and say whether there were any.
   * @param {{client: string, number: number}} acknowledged
   */
  acknowledge({ client, number }) {
    const before = this.edits.length;
    if (client === this.client) this.edits = this.edits.filter((edit) => edit.number > number);
    return this.edits.length < before;
  }

  /** Send the waiting edits, and `fields` from now on. Calls made together go as one message. */
  send(fields = {}) {
    Object.assign(this.#fields, fields);
    if (this.#queued) return;
    this.#queued = true;
    // Not a timer: the message must leave before the user's next click, which may change the page.
    queueMicrotask(() => {
      this.#queued = false;
      this.#transmit(FIRST_RETRY_MS);
    });
  }

  /** @param {number} wait */
  #transmit(wait) {
    const { client, edits } = this;
    this.transport?.({ ...this.#fields, client, edits: [...edits], serial: ++this.#sent });
    this.#retryAfter(wait);
  }

  /** @param {number} wait */
  #retryAfter(wait) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (!this.waiting || !this.transport) return;
      // A message stops the server's run, and with it a change of page that the user asked for.
      if (document.querySelector(SERVER_AT_WORK)) this.#retryAfter(wait);
      else this.#transmit(Math.min(2 * wait, LAST_RETRY_MS));
    }, wait);
  }
}
