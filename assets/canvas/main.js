// The component's entry point. Streamlit calls it on mounting, and when the data or theme changes.

import { Sheet } from "./sheet.js";

const MOST_KEPT = 6;

// Sheets outlive the elements that Streamlit mounts them in, so the zoom and unsent edits survive
// a change of page. Networks are kept so that the server need send each only once.
const tab = /** @type {any} */ (globalThis);
/** @type {{sheets: Map<string, Sheet>, networks: Map<string, Columns>}} */
const kept = (tab[Symbol.for("flow-frontier.canvas")] ??= {
  sheets: new Map(),
  networks: new Map(),
});

/** @template T @param {Map<string, T>} map @param {string} key @param {T} value */
function keep(map, key, value) {
  map.delete(key);
  map.set(key, value);
  const [oldest] = map.keys();
  if (map.size > MOST_KEPT) map.delete(oldest);
  return value;
}

/**
 * @param {object} component
 * @param {Data} component.data
 * @param {ShadowRoot} component.parentElement
 * @param {(name: string, value: unknown) => void} component.setStateValue
 * @param {(name: string, value: unknown) => void} component.setTriggerValue
 */
export default function mount({ data, parentElement, setStateValue, setTriggerValue }) {
  const name = `${data.mode} ${data.key}`;
  const sheet = keep(kept.sheets, name, kept.sheets.get(name) ?? new Sheet(data.mode));
  const { root, outbox } = sheet;
  outbox.transport = (message) => setStateValue("message", message);
  sheet.openGroups = () => setTriggerValue("link", true);
  root.style.height = data.height;
  if (root.parentNode !== parentElement) {
    parentElement.querySelector(".sheet")?.remove();
    parentElement.append(root);
    if (outbox.waiting || sheet.selection.arcs.size || sheet.selection.nodes.size) sheet.share();
  }

  const columns = kept.networks.get(data.token) ?? (data.network && JSON.parse(data.network));
  if (columns) sheet.receive(data, keep(kept.networks, data.token, columns));
  // Until the network comes, the sheet is empty or shows an earlier one.
  root.inert = !columns && !(sheet.editable && sheet.ready);
  outbox.ask(columns ? null : data.token);
  return () => {
    if (root.parentNode === parentElement) outbox.transport = null;
  };
}
