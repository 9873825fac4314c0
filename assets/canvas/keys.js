// Keyboard shortcuts, active while the focus is anywhere in the canvas.

import { TOOLS } from "./editor/toolbar.js";

/** @type {Record<string, number[]>} */
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] };

/** @type {(sheet: Sheet, event: KeyboardEvent) => void} */
export function onKey(sheet, event) {
  // Streamlit cannot see into the component, and would take a typed "r" for its own shortcut.
  event.stopPropagation();
  const typing = /** @type {Element} */ (event.target).matches(
    "select, input:not([type=checkbox])",
  );
  if (sheet.ready && !event.altKey && !typing) shortcut(sheet, event);
}

/** Do what the key stands for, if anything. @type {(sheet: Sheet, event: KeyboardEvent) => void} */
export function shortcut(sheet, event) {
  const key = event.key.toLowerCase();
  const action =
    event.ctrlKey || event.metaKey ? chord(sheet, key, event.shiftKey) : plain(sheet, key);
  if (!action) return;
  event.preventDefault();
  action();
}

/** @type {(sheet: Sheet, key: string, shift: boolean) => (() => unknown) | null} */
function chord(sheet, key, shift) {
  const { arcs } = sheet.model;
  if (key === "a" && sheet.mode !== "view") return () => sheet.select({ arcs: [...arcs.keys()] });
  if (!sheet.editable || !["y", "z"].includes(key)) return null;
  return () => sheet.edit({ kind: key === "y" || shift ? "redo" : "undo" });
}

/** @type {(sheet: Sheet, key: string) => (() => unknown) | null} */
function plain(sheet, key) {
  const { stage, gestures } = sheet;
  const { arcs, nodes } = sheet.selected;
  if (key in ARROWS) {
    const [dx, dy] = ARROWS[key];
    if (sheet.editable && nodes.length)
      return () => sheet.edit(gestures.shifted(nodes, 10 * dx, 10 * dy));
    return () => stage.pan(-60 * dx, -60 * dy);
  }
  if (key === "+" || key === "=") return () => stage.zoom(1.5);
  if (key === "-") return () => stage.zoom(1 / 1.5);
  if (key === "f") return () => stage.fit();
  if (key === "p" && !sheet.editable) return () => sheet.plan.visitAll();
  if (key === "escape") return () => gestures.cancel() || sheet.select({});
  if (!sheet.editable) return null;
  if (["delete", "backspace"].includes(key) && arcs.length + nodes.length) {
    return () => sheet.edit({ kind: "delete", arcs, nodes });
  }
  if (key === "r" && arcs.length) return () => sheet.edit({ kind: "reverse", arcs });
  const tool = Object.keys(TOOLS).find((name) => TOOLS[name].key === key);
  return tool ? () => sheet.choose(tool) : null;
}
