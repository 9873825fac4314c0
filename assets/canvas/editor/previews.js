// Edits show in the browser's model at once; the server's answer then replaces that model.

import { project } from "../map/projection.js";
import { newArc, newNode, present, startingValues } from "../model.js";

/**
 * Make an edit of frontier/editing/commands.py, as far as the browser can foresee it. Typed text
 * is read by the server alone.
 * @type {(model: Model, edit: Edit) => void}
 */
export function preview(model, edit) {
  switch (edit.kind) {
    case "add_node":
      return addNode(model, edit.name, edit.place);
    case "add_arc": {
      if (edit.place) addNode(model, edit.head, edit.place);
      const [tail, head] = present(model.nodes, [edit.tail, edit.head]);
      const values = startingValues(model.fields, "arc", "drawn");
      if (head) model.arcs.set(edit.id, newArc(edit.id, tail, head, values));
      return;
    }
    case "move":
      return edit.nodes.forEach((name, i) => {
        const [node, place] = [model.nodes.get(name), edit.places[i]];
        if (node) Object.assign(node, project(place, model.meridian), { place });
      });
    case "rename": {
      const node = model.nodes.get(edit.node);
      if (!node || model.nodes.has(edit.name)) return;
      model.nodes.delete(edit.node);
      model.nodes.set(edit.name, Object.assign(node, { key: edit.name }));
      return;
    }
    case "mark":
      return present(model.nodes, edit.nodes).forEach((node) => (node.role = edit.role));
    case "delete":
      return remove(model, edit);
    case "reverse":
      return present(model.arcs, edit.arcs).forEach(reverse);
    case "tick":
    case "removable": {
      const ofNodes = model.fields.some(({ name, of }) => name === edit.field && of === "node");
      for (const { values } of ofNodes
        ? present(model.nodes, edit.keys)
        : present(model.arcs, edit.keys)) {
        if (edit.kind === "tick") values[edit.field] = edit.on;
        else if (!edit.on) values[edit.field] = Infinity;
        else if (values[edit.field] === Infinity) values[edit.field] = NaN; // The server knows.
      }
    }
  }
}

/** @type {(model: Model, name: string, place: number[]) => void} */
function addNode(model, name, place) {
  const values = startingValues(model.fields, "node", "drawn");
  model.nodes.set(name, newNode(name, place, model.meridian, values));
}

/** @type {(model: Model, gone: PartLists) => void} */
function remove(model, gone) {
  for (const name of gone.nodes) model.nodes.delete(name);
  const ids = new Set(gone.arcs);
  for (const arc of model.arcs.values()) {
    if (ids.has(arc.key) || !model.nodes.has(arc.tail.key) || !model.nodes.has(arc.head.key)) {
      model.arcs.delete(arc.key);
      if (arc.twin) arc.twin.twin = null;
    }
  }
}

/** @param {Arc} arc */
function reverse(arc) {
  if (arc.tail !== arc.head) arc.bow = -arc.bow;
  [arc.tail, arc.head] = [arc.head, arc.tail];
  for (const bend of arc.course?.bends.reverse() ?? []) bend.share = 1 - bend.share;
}

/**
 * The number for the next of "n1", "n2" and so on, above every such name in use and above `floor`.
 * @type {(prefix: string, names: Iterable<string>, floor: number) => number}
 */
export function nextNumber(prefix, names, floor) {
  const pattern = new RegExp(`^${prefix}(\\d{1,9})$`);
  let last = floor;
  for (const name of names) last = Math.max(last, Number(pattern.exec(name)?.[1] ?? 0));
  return last + 1;
}
