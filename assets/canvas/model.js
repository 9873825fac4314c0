// The browser's copy of a network.

import { bounds } from "./geometry.js";
import { project } from "./map/projection.js";

/** The field that says whether an arc or a node can be removed. */
export const COST = { arc: "cost", node: "node_cost" };

/** @type {(field: Field, sent: any) => any} */
function decoded(field, sent) {
  return field.kind !== "text" && typeof sent === "string" ? Number(sent) : sent;
}

/**
 * The values of an arc or a node that has nothing of its own: the `usual`, or as newly `drawn`.
 * @type {(fields: Field[], of: Of, which: "usual" | "drawn") => Record<string, any>}
 */
export function startingValues(fields, of, which) {
  const own = fields.filter((field) => field.of === of);
  return Object.fromEntries(own.map((field) => [field.name, decoded(field, field[which])]));
}

/** @type {(key: string, place: number[], meridian: number | null, values: object) => NetNode} */
export function newNode(key, place, meridian, values) {
  const { x, y } = project(place, meridian);
  return { of: "node", key, x, y, place, role: "", zone: false, values };
}

/** @type {(key: string, tail: NetNode, head: NetNode, values: object) => Arc} */
export function newArc(key, tail, head, values) {
  return {
    of: "arc",
    key,
    tail,
    head,
    twin: null,
    bow: 0,
    course: null,
    correlated: false,
    values,
  };
}

/** @type {(columns: Columns) => Model} */
export function buildModel(columns) {
  const { fields, meridian, x, y } = columns;
  const [ofNode, ofArc] = [
    startingValues(fields, "node", "usual"),
    startingValues(fields, "arc", "usual"),
  ];
  const nodes = columns.nodes.map((name, i) =>
    newNode(name, [x[i], y[i]], meridian, { ...ofNode }),
  );
  const arcs = columns.ids.map((id, i) =>
    newArc(id, nodes[columns.tail[i]], nodes[columns.head[i]], { ...ofArc }),
  );
  for (const field of fields) {
    const parts = field.of === "arc" ? arcs : nodes;
    columns.values[field.name]?.forEach((sent, i) => {
      parts[i].values[field.name] = decoded(field, sent);
    });
  }
  columns.roles.forEach((role, i) => (nodes[i].role = role));
  for (const i of columns.zones) nodes[i].zone = true;
  for (const i of columns.correlated) arcs[i].correlated = true;
  for (const [i, j] of columns.twins) [arcs[i].twin, arcs[j].twin] = [arcs[j], arcs[i]];
  for (const [i, bow] of columns.bows) arcs[i].bow = bow;
  for (const [i, flat] of columns.bends) arcs[i].course = courseOf(arcs[i], flat, meridian);
  return {
    nodes: new Map(nodes.map((node) => [node.key, node])),
    arcs: new Map(arcs.map((arc) => [arc.key, arc])),
    fields,
    meridian,
    box: bounds([]),
    spacing: 1,
    shortest: 1,
    largeMean: 1,
  };
}

/** @type {(arc: Arc, flat: number[], meridian: number | null) => Course} */
function courseOf({ tail, head }, flat, meridian) {
  const points = [];
  let [walked, last] = [0, /** @type {Point} */ (tail)];
  for (let i = 0; i < flat.length; i += 2) {
    const { x, y } = project([flat[i], flat[i + 1]], meridian);
    walked += Math.hypot(x - last.x, y - last.y);
    points.push({ x, y, walked });
    last = { x, y };
  }
  const length = walked + Math.hypot(head.x - last.x, head.y - last.y) || 1;
  let reach = 0;
  const bends = points.map((point) => {
    const share = point.walked / length;
    const dx = point.x - tail.x - share * (head.x - tail.x);
    const dy = point.y - tail.y - share * (head.y - tail.y);
    reach = Math.max(reach, Math.abs(dx), Math.abs(dy));
    return { share, dx, dy };
  });
  return { bends, reach };
}

/**
 * Measure what the drawing's sizes depend on. Call this after nodes or arcs change.
 * @param {Model} model
 */
export function measure(model) {
  const [lengths, means] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
  const bent = [];
  for (const arc of model.arcs.values()) {
    const length = Math.sqrt((arc.head.x - arc.tail.x) ** 2 + (arc.head.y - arc.tail.y) ** 2);
    if (length) lengths.push(length);
    if (arc.values.mean < Infinity) means.push(arc.values.mean);
    if (arc.course) bent.push(arc);
  }
  const count = model.nodes.size;
  const box = (model.box = bounds([...model.nodes.values(), ...bent.flatMap(pointsOf)]));
  const spread = Math.max(box.width, box.height) / Math.sqrt(count || 1);
  // Long arcs do not mean that there is room: many of them may share the same area.
  const share = Math.sqrt((box.width * box.height) / Math.max(count, model.arcs.size / 2));
  const crowded = Math.min(quantile(lengths, 0.5) || spread, share || spread);
  model.spacing = (count > 30 ? crowded : spread) || 1;
  model.shortest = lengths.reduce((a, b) => Math.min(a, b), Infinity);
  model.largeMean = quantile(means, 0.9) || 1;
}

/**
 * Of many values, an even sample is close enough for sizes, and quicker to sort on each edit.
 * @type {(values: number[], share: number) => number}
 */
function quantile(values, share) {
  const stride = 2 * Math.floor(values.length / 2000) + 1; // Odd, as arcs often come in pairs.
  const sample = Float64Array.from(values.filter((_, i) => i % stride === 0)).sort();
  return sample[Math.floor(sample.length * share)];
}

/**
 * The points of the plane that a view of an arc or a node must hold.
 * @type {(part: Part) => Point[]}
 */
export function pointsOf(part) {
  if (part.of === "node") return [part];
  const { tail, head, course } = part;
  const inner = (course?.bends ?? []).map(({ share, dx, dy }) => ({
    x: tail.x + share * (head.x - tail.x) + dx,
    y: tail.y + share * (head.y - tail.y) + dy,
  }));
  return [tail, ...inner, head];
}

/**
 * The items of `map` that `keys` name, less any that are gone.
 * @template T @param {Map<string, T>} map @param {Iterable<string>} keys
 */
export function present(map, keys) {
  return [...keys].flatMap((key) => map.get(key) ?? []);
}

/** @type {(model: Model, keys: PartSets | PartLists) => Part[]} */
export function partsIn(model, { arcs, nodes }) {
  return [...present(model.arcs, arcs), ...present(model.nodes, nodes)];
}

/** @type {(parts: Part[]) => PartLists} */
export function keysOf(parts) {
  const [arcs, nodes] = ["arc", "node"].map((of) => parts.filter((part) => part.of === of));
  return { arcs: arcs.map(({ key }) => key), nodes: nodes.map(({ key }) => key) };
}

/** @type {(sets: PartSets, part: Part) => boolean} */
export function holds(sets, part) {
  return (part.of === "arc" ? sets.arcs : sets.nodes).has(part.key);
}

/** What people call an arc or a node. @type {(part: Part) => string} */
export function labelOf(part) {
  return part.values.names || part.key;
}

/** @param {Part} part */
export function removable(part) {
  return part.values[COST[part.of]] !== Infinity;
}

/** @type {(sent: Data["marks"]) => Marks} */
export function buildMarks(sent) {
  /** @param {Mark} mark */
  const sets = (mark) => ({ arcs: new Set(sent[mark]?.[0]), nodes: new Set(sent[mark]?.[1]) });
  return {
    removed: sets("removed"),
    cut: sets("cut"),
    lost: sets("lost"),
    protected: sets("protected"),
    group: sets("group"),
  };
}

/**
 * What the plan's list, its tables and the report number a part: 1, 2 and so on if it is removed,
 * P1, P2 if protected. Arcs come before nodes. Other marks have no numbers.
 * @type {(marks: Marks, mark: string) => (of: Of, key: string) => string}
 */
export function numbering(marks, mark) {
  if (mark !== "removed" && mark !== "protected") return () => "";
  const { arcs, nodes } = marks[mark];
  const numbers = {
    arc: new Map([...arcs].map((key, i) => [key, i + 1])),
    node: new Map([...nodes].map((key, i) => [key, arcs.size + i + 1])),
  };
  return (of, key) => `${mark === "protected" ? "P" : ""}${numbers[of].get(key)}`;
}

/**
 * The arcs and nodes that `text` names: whole or partial names or ids, separated by commas.
 * `unknown` is the first term that matches nothing.
 * @type {(model: Model, text: string) => {found: Part[], unknown?: string}}
 */
export function search(model, text) {
  const parts = [...model.arcs.values(), ...model.nodes.values()];
  /** @param {string} term */
  const exactly = (term) => parts.filter((part) => part.key === term || labelOf(part) === term);
  /** @param {string} term */
  const matching = (term) => {
    const [exact, lower] = [exactly(term), term.toLowerCase()];
    /** @param {string} name */
    const has = (name) => name.toLowerCase().includes(lower);
    // The id of a named arc is often made of its ends' names, which would match by accident.
    return exact.length ? exact : parts.filter((part) => has(labelOf(part)));
  };
  const pieces = exactly(text).length ? [text] : text.split(",").map((term) => term.trim());
  const terms = pieces.filter(Boolean);
  const matches = terms.map(matching);
  return { found: [...new Set(matches.flat())], unknown: terms.find((_, i) => !matches[i].length) };
}
