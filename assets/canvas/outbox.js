// Messages to the server. Streamlit keeps only the newest value of a widget, so each message
// repeats every edit that the server has not yet acknowledged by its number.

const FIRST_RETRY_MS = 3000;
const LAST_RETRY_MS = 30_000;

export class Outbox {
  client = crypto.getRandomValues(new Uint32Array(2)).join("-");
  edits = [];
  /** Set by the component whenever it is mounted, and cleared when it is not. */
  transport = null;
  /** The token of a network that the server thinks we hold, but that never arrived. */
  missing = null;
  #numbered = 0;
  #sent = 0;
  #fields = {};
  #timer = 0;

  add(edit) {
    this.edits.push({ ...edit, number: ++this.#numbered });
    this.send();
  }

  /** Forget the edits that the server has dealt with, and say whether there were any. */
  acknowledge({ client, number }) {
    const before = this.edits.length;
    if (client === this.client) this.edits = this.edits.filter((edit) => edit.number > number);
    return this.edits.length < before;
  }

  /** Send the waiting edits, and `fields` from now on. Calls made together go as one message. */
  send(fields = {}) {
    Object.assign(this.#fields, fields);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#transmit(FIRST_RETRY_MS));
  }

  #transmit(wait) {
    const { client, edits, missing } = this;
    this.transport?.({ ...this.#fields, client, missing, edits: [...edits], serial: ++this.#sent });
    // A retry restarts the server's run, so retries thin out to let a slow run finish.
    this.#timer = setTimeout(() => {
      if (this.edits.length && this.transport) this.#transmit(Math.min(2 * wait, LAST_RETRY_MS));
    }, wait);
  }
}
