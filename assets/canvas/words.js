// Numbers and sentences for people.

const SHORT = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

export function short(value) {
  if (value === Infinity) return "∞";
  const extreme = value >= 1e9 || (value > 0 && value < 1e-4);
  return extreme ? value.toExponential(2).replace(/\.?0*e\+?/, "e") : SHORT.format(value);
}

export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function capacity(arc) {
  return arc.sd && arc.mean < Infinity ? `${short(arc.mean)} ± ${short(arc.sd)}` : short(arc.mean);
}

/** The lines of an arc's hover card, the first being its title. */
export function arcLines(arc, marks) {
  return [
    arc.id,
    `${arc.tail.name} ${arc.directed ? "→" : "↔"} ${arc.head.name}`,
    arc.mean === Infinity ? "Unlimited capacity" : `Capacity ${capacity(arc)}`,
    arc.cost === Infinity ? "Protected: cannot be removed" : `Costs ${short(arc.cost)} to remove`,
    arc.correlated && "Moves with a shared cause",
    marks.removed.has(arc.id) && "Removed by this plan",
    marks.cut.has(arc.id) && "Part of the remaining bottleneck (cut)",
  ].filter(Boolean);
}

/** The lines of a node's hover card, the first being its title. */
export function nodeLines(node, model) {
  let touching = 0;
  for (const arc of model.arcs.values()) touching += arc.tail === node || arc.head === node;
  return [
    node.name,
    { source: "Source: flow starts here", sink: "Sink: flow ends here" }[node.role],
    node.zone && "Zone: flow does not pass through",
    counted(touching, "arc"),
  ].filter(Boolean);
}

export function summary(model, marks) {
  const size = `${counted(model.nodes.size, "node")}, ${counted(model.arcs.size, "arc")}`;
  if (!marks.removed.size && !marks.cut.size) return size;
  return `${size}; ${marks.removed.size} removed, ${marks.cut.size} in the remaining cut`;
}
