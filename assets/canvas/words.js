// Numbers and sentences for people.

import { COST, holds, labelOf, removable, startingValues } from "./model.js";

const SHORT = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
// Twelve digits hide the noise of a square root.
const FULL = new Intl.NumberFormat("en", { maximumSignificantDigits: 12 });
/** @type {[Mark, string][]} */
const MARKED = [
  ["removed", "Removed by this plan"],
  ["cut", "Part of the remaining bottleneck"],
  ["lost", "Lost"],
  ["protected", "Protected by this defence"],
];

/** @param {number} value */
export function short(value) {
  if (value === Infinity) return "∞";
  const extreme = value >= 1e9 || (value > 0 && value < 1e-4);
  if (extreme) return value.toExponential(2).replace(/\.?0*e\+?/, "e");
  return (value >= 1000 ? WHOLE : SHORT).format(value);
}

/**
 * A value as its field in the inspector shows it. With `cents`, costs are money.
 * @type {(field: Field, value: any, cents?: boolean) => string}
 */
export function written(field, value, cents = false) {
  if (field.kind === "text") return value;
  if (field.kind === "flag") return value ? "yes" : "no";
  if (!Number.isFinite(value)) return value === Infinity ? field.endless : "";
  if (field.kind === "chance") return `${FULL.format(100 * value)} %`;
  const extreme = value >= 1e15 || (value > 0 && value < 1e-6);
  if (extreme) return String(Number(value.toPrecision(12)));
  const text = FULL.format(value);
  return cents && field.unit === "cost" && /\.\d$/.test(text) ? `${text}0` : text;
}

/** @type {(number: number, noun: string) => string} */
export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** @type {(mean: number, spread: number) => string} */
export function capacity(mean, spread) {
  return spread && mean < Infinity ? `${short(mean)} ± ${short(spread)}` : short(mean);
}

/** A value with its spread and its unit. @type {(field: Field, part: Part, units: Units) => string} */
function amount(field, { values }, units) {
  const value = values[field.name];
  if (!field.unit || !Number.isFinite(value)) return written(field, value);
  const cost = written(field, value, units.cents);
  const [before, after] = units[field.unit];
  return before + (field.unit === "flow" ? capacity(value, values[field.spread]) : cost) + after;
}

/** One line for each number that is worth saying. @type {(part: Part, model: Model, units: Units) => string[]} */
function valueLines(part, { fields }, units) {
  const usual = startingValues(fields, part.of, "usual");
  const spreads = new Set(fields.map((field) => field.spread));
  return fields.flatMap((field) => {
    const { name, kind } = field;
    if (field.of !== part.of || kind === "text" || kind === "flag" || spreads.has(name)) return [];
    if (Object.is(part.values[name], usual[name]) && !(field.basic && part.of === "arc")) return [];
    if (name === COST[part.of] && !removable(part)) return ["Cannot be removed"];
    return [`${field.label}: ${amount(field, part, units)}`];
  });
}

/** @type {(part: Part, marks: Marks) => string[]} */
function markLines(part, marks) {
  return MARKED.filter(([mark]) => holds(marks[mark], part)).map(([, words]) => words);
}

/**
 * The lines of a hover card, the first being its title. A two-way road tells of both its arcs.
 * @type {(part: Part, model: Model, marks: Marks, units: Units) => string[]}
 */
export function cardLines(part, model, marks, units) {
  if (part.of === "node") {
    let touching = 0;
    for (const { tail, head } of model.arcs.values()) touching += +(tail === part || head === part);
    return [
      part.key,
      { source: "Source: flow starts here", sink: "Sink: flow ends here", "": "" }[part.role],
      part.zone ? "Zone: flow does not pass through" : "",
      counted(touching, "arc"),
      ...valueLines(part, model, units),
      ...markLines(part, marks),
    ].filter(Boolean);
  }
  /** @param {Arc} arc */
  const details = (arc) => [
    ...valueLines(arc, model, units),
    ...(arc.correlated ? ["Moves with a shared cause"] : []),
    ...markLines(arc, marks),
  ];
  /** @type {(arc: Arc, arrow: string) => string} */
  const ends = (arc, arrow) => `${arc.tail.key} ${arrow} ${arc.head.key}`;
  const { twin } = part;
  if (!twin) return [labelOf(part), ends(part, part.values.directed ? "→" : "↔"), ...details(part)];
  const title = [...new Set([labelOf(part), labelOf(twin)])].join(" and ");
  const [there, back] = [details(part), details(twin)];
  if (there.join() === back.join()) return [title, `${ends(part, "⇄")}, each way`, ...there];
  return [title, ends(part, "→"), ...there, ends(twin, "→"), ...back];
}

/** What a screen reader says of the picture. @type {(model: Model, marks: Marks) => string} */
export function summary(model, marks) {
  const size = `${counted(model.nodes.size, "node")}, ${counted(model.arcs.size, "arc")}`;
  const [removed, cut, lost, guarded] = MARKED.map(
    ([mark]) => marks[mark].arcs.size + marks[mark].nodes.size,
  );
  if (!(removed + cut + lost + guarded)) return size;
  const more = (lost ? `, ${lost} lost` : "") + (guarded ? `, ${guarded} protected` : "");
  return `${size}; ${removed} removed, ${cut} in the remaining bottleneck${more}`;
}
