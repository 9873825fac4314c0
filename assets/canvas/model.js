// The browser's copy of a network. Edits show here at once; the server's answer then replaces it.

/** Build nodes and arcs from the columns that the server sends, in which null is infinity. */
export function buildModel(columns) {
  const { stretch } = columns;
  const nodes = columns.nodes.map((name, i) => ({
    name,
    x: columns.x[i] * stretch,
    y: columns.y[i],
    role: columns.roles[i],
  }));
  for (const i of columns.zones) nodes[i].zone = true;
  const arcs = new Map();
  columns.ids.forEach((id, i) => {
    arcs.set(id, {
      id,
      tail: nodes[columns.tail[i]],
      head: nodes[columns.head[i]],
      mean: columns.mean[i] ?? Infinity,
      sd: columns.sd[i],
      cost: columns.cost[i] ?? Infinity,
      directed: columns.directed[i] === 1,
      correlated: columns.correlated[i] === 1,
      bend: 0,
    });
  });
  return { nodes: new Map(nodes.map((node) => [node.name, node])), arcs, stretch };
}

function present(map, keys) {
  return keys.map((key) => map.get(key)).filter(Boolean);
}

// One for each edit in frontier/editing/commands.py whose outcome the browser can foresee.
const PREVIEWS = {
  add_node(model, { name, place }) {
    model.nodes.set(name, { name, x: place[0] * model.stretch, y: place[1], role: "" });
  },
  add_arc(model, edit) {
    if (edit.place) PREVIEWS.add_node(model, { name: edit.head, place: edit.place });
    const [tail, head] = present(model.nodes, [edit.tail, edit.head]);
    if (!head) return;
    model.arcs.set(edit.id, { id: edit.id, tail, head, ...edit.values, directed: true, bend: 0 });
  },
  move(model, { nodes, places }) {
    nodes.forEach((name, i) => {
      const node = model.nodes.get(name);
      if (node) [node.x, node.y] = [places[i][0] * model.stretch, places[i][1]];
    });
  },
  rename(model, { node: old, name }) {
    const node = model.nodes.get(old);
    if (!node || model.nodes.has(name)) return;
    model.nodes.delete(old);
    model.nodes.set(name, Object.assign(node, { name }));
  },
  mark(model, { nodes, role }) {
    for (const node of present(model.nodes, nodes)) node.role = role;
  },
  delete(model, { arcs, nodes }) {
    for (const id of arcs) model.arcs.delete(id);
    for (const name of nodes) model.nodes.delete(name);
    for (const { id, tail, head } of model.arcs.values()) {
      if (!model.nodes.has(tail.name) || !model.nodes.has(head.name)) model.arcs.delete(id);
    }
  },
  reverse(model, { arcs }) {
    for (const arc of present(model.arcs, arcs)) [arc.tail, arc.head] = [arc.head, arc.tail];
  },
  set(model, { arcs, field, value }) {
    for (const arc of present(model.arcs, arcs)) arc[field] = value ?? Infinity;
  },
  unprotect(model, { arcs }) {
    // Only the server knows the former cost.
    for (const arc of present(model.arcs, arcs)) if (arc.cost === Infinity) arc.cost = NaN;
  },
};

export function preview(model, edit) {
  PREVIEWS[edit.kind]?.(model, edit);
}

/** The next of "n1", "n2" and so on, above every such name in use and above `floor`. */
export function nextNumber(prefix, names, floor) {
  const pattern = new RegExp(`^${prefix}(\\d{1,9})$`);
  let last = floor;
  for (const name of names) last = Math.max(last, Number(pattern.exec(name)?.[1] ?? 0));
  return last + 1;
}
