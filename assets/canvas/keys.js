// Keyboard shortcuts, active while the focus is anywhere in the canvas.

import { TOOLS } from "./toolbar.js";

const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] };

export function onKey(sheet, event) {
  // Streamlit cannot see into the component, and would take a typed "r" for its own shortcut.
  event.stopPropagation();
  if (!sheet.model || event.altKey || event.target.matches("select, input:not([type=checkbox])"))
    return;
  const key = event.key.toLowerCase();
  const action =
    event.ctrlKey || event.metaKey ? chord(sheet, key, event.shiftKey) : plain(sheet, key);
  if (!action) return;
  event.preventDefault();
  action();
}

function chord(sheet, key, shift) {
  const { arcs } = sheet.model;
  if (key === "a" && sheet.mode !== "view") return () => sheet.select({ arcs: [...arcs.keys()] });
  if (!sheet.editable || !["y", "z"].includes(key)) return null;
  return () => sheet.edit({ kind: key === "y" || shift ? "redo" : "undo" });
}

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
  if (key === "escape") return () => gestures.cancel() || sheet.select({});
  if (!sheet.editable) return null;
  if (["delete", "backspace"].includes(key) && arcs.length + nodes.length) {
    return () => sheet.edit({ kind: "delete", arcs, nodes });
  }
  if (key === "r" && arcs.length) return () => sheet.edit({ kind: "reverse", arcs });
  const tool = Object.keys(TOOLS).find((name) => TOOLS[name].key === key);
  return tool && (() => sheet.choose(tool));
}
