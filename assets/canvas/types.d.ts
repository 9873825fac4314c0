// The shapes that the canvas's modules share. Only the type check reads this file.

type Of = "arc" | "node";
type Role = "" | "source" | "sink";
type Mode = "view" | "select" | "edit";
type Pen = CanvasRenderingContext2D;
type Point = { x: number; y: number };
/** A rectangle by its middle. */
type Box = Point & { width: number; height: number };
type Palette = ReturnType<typeof import("./draw/symbols.js").paletteOf>;
type View = import("./view.js").View;
type Sheet = import("./sheet.js").Sheet;

/** A field of frontier/model/fields.py. Infinity and NaN arrive as text. */
interface Field {
  name: string;
  of: Of;
  kind: "amount" | "chance" | "flag" | "text";
  label: string;
  meaning: string;
  unit: "flow" | "cost" | "";
  /** The default, and what a newly drawn arc starts with. */
  usual: any;
  drawn: any;
  /** The word for infinity. */
  endless: string;
  /** Whether the inspector always shows it. */
  basic: boolean;
  /** For a capacity, the name of the field that holds its spread. */
  spread: string;
}

/** A network as frontier/ui/drawing.py sends it. Numbers in pairs are positions of arcs. */
interface Columns {
  /** Null unless x and y are longitude and latitude. */
  meridian: number | null;
  nodes: string[];
  x: number[];
  y: number[];
  roles: Role[];
  zones: number[];
  ids: string[];
  tail: number[];
  head: number[];
  correlated: number[];
  twins: [number, number][];
  bows: [number, number][];
  /** An arc with its inner points, as x, y, x, y and so on. */
  bends: [number, number[]][];
  fields: Field[];
  values: Record<string, unknown[]>;
}

/** What frontier/ui/canvas.py sends on each run. The last four are the editor's. */
interface Data {
  mode: Mode;
  key: string;
  height: string;
  /** Changes when another network is opened. */
  sheet: string | number;
  token: string;
  network: string | null;
  units: Units;
  backdrop: BackdropSource | null;
  /** The ids of the arcs and the names of the nodes that bear each mark. */
  marks: Partial<Record<Mark, [string[], string[]]>>;
  listed?: Listed[];
  acknowledged?: { client: string; number: number; refused: number[] };
  notice?: string;
  undo?: string | null;
  redo?: string | null;
}

/** The text before and after a number. */
type Units = { flow: string[]; cost: string[]; cents: boolean };
type TileSource = { address: string; attribution: string; deepest: number };
type BackdropSource = { outlines: string; credit: string; tiles: TileSource | null };
type Mark = "removed" | "cut" | "lost" | "protected" | "group";
type Listed = { mark: "removed" | "protected" | "lost"; of: Of; key: string; name: string };
type PartSets = { arcs: Set<string>; nodes: Set<string> };
type PartLists = { arcs: string[]; nodes: string[] };
type Marks = Record<Mark, PartSets>;

/** `x` and `y` are in the plane, and `place` is in the network's own coordinates. */
interface NetNode extends Point {
  of: "node";
  key: string;
  place: number[];
  role: Role;
  zone: boolean;
  values: Record<string, any>;
}

/** `twin` and `bow` are as in frontier/plots/maps/lines.py. */
interface Arc {
  of: "arc";
  key: string;
  tail: NetNode;
  head: NetNode;
  twin: Arc | null;
  bow: number;
  course: Course | null;
  correlated: boolean;
  values: Record<string, any>;
}

/**
 * An arc's bends. Each has a share of the way along the arc, and an offset from the point that lies
 * that share along the straight line, so that bends follow a dragged node.
 */
interface Course {
  bends: { share: number; dx: number; dy: number }[];
  /** The largest offset. */
  reach: number;
}

type Part = Arc | NetNode;

interface Model {
  nodes: Map<string, NetNode>;
  arcs: Map<string, Arc>;
  fields: Field[];
  meridian: number | null;
  box: Box;
  /** The usual distance between neighbouring nodes. */
  spacing: number;
  /** The least distance between the two ends of an arc. */
  shortest: number;
  /** A capacity that earns the widest line. */
  largeMean: number;
}

/** An arc on the screen: its ends (1, 2), its middle (m), and how far it strays from straight. */
interface Shape {
  x1: number;
  y1: number;
  x2: number;
  y2: number;
  mx: number;
  my: number;
  length: number;
  stray: number;
  /** Unless the arc is straight, its points as x, y and the pixels walked, one after another. */
  path: number[] | null;
}

type ArcShape = Shape & { arc: Arc };
/** A node on the screen, with its radius. */
type NodeSpot = Point & { node: NetNode; r: number };
/** A mark's symbol on the screen. It may stand beside its `anchor`, so as to cover nothing. */
type Badge = Point & { mark: string; part: Part; r: number; anchor: Point };

/** All that a picture is drawn from. */
interface Scene {
  model: Model;
  view: View;
  marks: Marks;
  selection: PartSets;
  palette: Palette;
}

/** What follows the pointer. A `hover` with an `at` also shows its card there. */
interface Pointer {
  hover?: Part | null;
  at?: Point;
  draft?: { from: Point; to: Point };
  box?: { from: Point; to: Point };
}

type Move = { kind: "move"; nodes: string[]; places: number[][] };

/** The edits of frontier/editing/commands.py. */
type Edit =
  | Move
  | { kind: "add_node"; name: string; place: number[] }
  | { kind: "add_arc"; id: string; tail: string; head: string; place: number[] | null }
  | { kind: "rename"; node: string; name: string }
  | { kind: "mark"; nodes: string[]; role: Role }
  | { kind: "delete"; arcs: string[]; nodes: string[] }
  | { kind: "reverse"; arcs: string[] }
  | { kind: "type"; field: string; keys: string[]; text: string }
  | { kind: "tick" | "removable"; field: string; keys: string[]; on: boolean }
  | { kind: "undo" | "redo" };

type SentEdit = Edit & { sheet: string | number; number: number };
