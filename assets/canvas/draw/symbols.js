// How each kind of arc and node looks. Every kind differs in shape as well as in colour.

import { along } from "../geometry.js";

// After Okabe and Ito's palette, which stays distinct under every common colour blindness.
const LIGHT = {
  arc: "#8795A5",
  node: "#566575",
  removed: "#D55E00",
  cut: "#0072B2",
  lost: "#2B333C",
  protected: "#00805E",
  source: "#009E73",
  sink: "#A8508A",
  selected: "#F5C542",
  group: "#C9B3F0",
  land: "#FBFAF6",
  water: "#DCEAF4",
  shore: "#A9C5DA",
  province: "#CFC8BC",
  border: "#A69C8C",
};
/** @type {typeof LIGHT} */
const DARK = {
  arc: "#74869A",
  node: "#A5B4C3",
  removed: "#FF8A47",
  cut: "#56B4E9",
  lost: "#E4EAF0",
  protected: "#4FDDB0",
  source: "#2FC79B",
  sink: "#E39BC4",
  selected: "#7D6314",
  group: "#52407E",
  land: "#171F28",
  water: "#0C2134",
  shore: "#26445E",
  province: "#363F49",
  border: "#565F69",
};

const SHAPES_A_STROKE = 256;

// Outlines of symbols, as x, y, x, y and so on, in units of their radius.
const DIAMOND = [-1, 0, 0, -1, 1, 0, 0, 1];
const SHIELD = [0, -1, 0.8, -0.7, 0.7, 0.35, 0, 1, -0.7, 0.35, -0.8, -0.7];
const TRIANGLE = [-0.85, -1.05, 1.1, 0, -0.85, 1.05];
const SQUARE = [-0.85, -0.85, 0.85, -0.85, 0.85, 0.85, -0.85, 0.85];

/**
 * The colours and font that suit the page's theme, read from an element styled by it.
 * @param {Element} element
 */
export function paletteOf(element) {
  const style = getComputedStyle(element);
  const [red, green, blue] = style.backgroundColor.match(/[\d.]+/g)?.map(Number) ?? [];
  const dark = red + green + blue < 384;
  const page = { paper: style.backgroundColor, ink: style.color, font: style.fontFamily };
  return { ...(dark ? DARK : LIGHT), ...page, dark };
}

/** Add a shape to the pen's path. @type {(pen: Pen, shape: Shape) => void} */
function follow(pen, { x1, y1, x2, y2, path }) {
  pen.moveTo(x1, y1);
  if (path) for (let i = 3; i < path.length - 3; i += 3) pen.lineTo(path[i], path[i + 1]);
  pen.lineTo(x2, y2);
}

/** @type {(pen: Pen, shape: Shape, colour: string, width: number, dash?: number[]) => void} */
export function strokeShape(pen, shape, colour, width, dash) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  if (dash) pen.setLineDash(dash);
  pen.beginPath();
  follow(pen, shape);
  pen.stroke();
  if (dash) pen.setLineDash([]);
}

/**
 * Stroke many shapes of one width, in under half the time of stroking each.
 * @type {(pen: Pen, shapes: Shape[], colour: string, width: number) => void}
 */
export function strokeShapes(pen, shapes, colour, width) {
  for (let first = 0; first < shapes.length; first += SHAPES_A_STROKE) {
    pen.beginPath();
    for (const shape of shapes.slice(first, first + SHAPES_A_STROKE)) follow(pen, shape);
    stroke(pen, colour, width);
  }
}

/** @type {(pen: Pen, outline: number[], at: Point, r: number) => void} */
function trace(pen, outline, { x, y }, r) {
  pen.beginPath();
  for (let i = 0; i < outline.length; i += 2)
    pen.lineTo(x + outline[i] * r, y + outline[i + 1] * r);
  pen.closePath();
}

/** Stroke the pen's path. @type {(pen: Pen, colour: string, width: number) => void} */
function stroke(pen, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

/** @type {(pen: Pen, outline: number[], at: Point, r: number, colour: string, rim: string) => void} */
function solid(pen, outline, at, r, colour, rim) {
  trace(pen, outline, at, r);
  stroke(pen, rim, 2);
  pen.fillStyle = colour;
  pen.fill();
}

/** @type {(pen: Pen, x: number, y: number, r: number, colour: string) => void} */
export function disc(pen, x, y, r, colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, r, 0, 2 * Math.PI);
  pen.fill();
}

/** @type {(pen: Pen, at: Point, r: number, colour: string, width: number) => void} */
export function ring(pen, { x, y }, r, colour, width) {
  pen.beginPath();
  pen.arc(x, y, r, 0, 2 * Math.PI);
  stroke(pen, colour, width);
}

/**
 * An arrowhead `gap` pixels short of the shape's end, or of its start if `backwards`.
 * @param {Pen} pen @param {Shape} shape @param {string} colour
 * @param {number} size @param {number} gap @param {boolean} backwards
 */
export function arrowhead(pen, shape, colour, size, gap, backwards) {
  /** @param {number} pixels */
  const at = (pixels) =>
    along(shape, backwards ? pixels / shape.length : 1 - pixels / shape.length);
  const [[tipX, tipY], [x, y]] = [at(gap), at(gap + size)];
  const [dx, dy] = [tipX - x, tipY - y];
  trace(pen, [dx, dy, 0.42 * dy, -0.42 * dx, -0.42 * dy, 0.42 * dx], { x, y }, 1);
  pen.fillStyle = colour;
  pen.fill();
}

/** @typedef {(pen: Pen, shape: Shape, palette: Palette, width: number) => void} LinePainter */

/**
 * Each draws one kind of line, given the width that a plain one would have. Later ones lie on top.
 * @type {Record<string, LinePainter>}
 */
export const LINES = {
  unlimited(pen, shape, palette, width) {
    // In a crowd, dots shimmer.
    if (width < 1.05) strokeShape(pen, shape, palette.arc, 0.4);
    else strokeShape(pen, shape, palette.arc, Math.min(width, 1.4), [2, 3]);
  },
  plain(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.arc, width);
  },
  fixed(pen, shape, palette, width) {
    const gap = Math.max(1, width * 0.8);
    strokeShape(pen, shape, palette.node, gap + Math.min(2.6, 2 * width));
    strokeShape(pen, shape, palette.paper, gap);
  },
  cut(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.cut, 2 + width);
  },
  protected(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.protected, 3.5 + width);
    strokeShape(pen, shape, palette.paper, 1);
  },
  lost(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.paper, 1 + width);
    strokeShape(pen, shape, palette.lost, 1.6, [2, 4]);
  },
  removed(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.paper, 1 + width);
    strokeShape(pen, shape, palette.removed, 1.8 + width / 2, [5, 3]);
  },
};

/** Each draws a band behind an arc. @type {Record<string, LinePainter>} */
export const HALOS = {
  selected(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.selected, width);
  },
  group(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.group, width * 1.3, width > 4 ? [4, 3] : undefined);
  },
};

/**
 * Each draws a mark's symbol, `r` pixels in radius.
 * @type {Record<string, (pen: Pen, at: Point, r: number, palette: Palette) => void>}
 */
export const BADGES = {
  cut(pen, at, r, palette) {
    solid(pen, DIAMOND, at, r, palette.cut, palette.paper);
  },
  protected(pen, at, r, palette) {
    solid(pen, SHIELD, at, r * 1.15, palette.protected, palette.paper);
  },
  lost(pen, at, r, palette) {
    disc(pen, at.x, at.y, r + 1, palette.paper);
    ring(pen, at, r * 0.85, palette.lost, 1.6);
    trace(pen, [-0.6, 0.6, 0.6, -0.6], at, r);
    pen.stroke();
  },
  removed(pen, { x, y }, r, palette) {
    const arm = r * 0.8;
    pen.beginPath();
    for (const side of [-arm, arm]) {
      pen.moveTo(x - arm, y - side);
      pen.lineTo(x + arm, y + side);
    }
    pen.lineCap = "round";
    stroke(pen, palette.paper, r * 0.45 + 3);
    stroke(pen, palette.removed, r * 0.45);
    pen.lineCap = "butt";
  },
};

/** The colour of a kind of line or mark. @type {(kind: string, palette: Palette) => string} */
export function colourOf(kind, palette) {
  if (kind in BADGES) return palette[/** @type {Mark} */ (kind)];
  return kind === "fixed" ? palette.node : palette.arc;
}

/**
 * A marked node: the mark's symbol in a ring, which tells it from a marked arc.
 * @type {(pen: Pen, mark: string, at: Point, r: number, palette: Palette) => void}
 */
export function nodeBadge(pen, mark, at, r, palette) {
  disc(pen, at.x, at.y, r + 1.5, palette.paper);
  BADGES[mark](pen, at, r * 0.56, palette);
  ring(pen, at, r, colourOf(mark, palette), Math.max(1.4, r / 5));
}

/**
 * A node by its role, or as "removable".
 * @type {(pen: Pen, kind: string, at: Point, r: number, palette: Palette) => void}
 */
export function nodeSymbol(pen, kind, at, r, palette) {
  const { x, y } = at;
  if (kind === "source" || kind === "sink") {
    solid(pen, kind === "source" ? TRIANGLE : SQUARE, at, r, palette[kind], palette.paper);
  } else if (r < 2) {
    pen.fillStyle = palette.node;
    pen.fillRect(x - r, y - r, 2 * r, 2 * r);
  } else {
    disc(pen, x, y, r, palette.node);
    if (r > 4.5 || kind) disc(pen, x, y, r - Math.min(1.8, r / 3), palette.paper);
    if (kind) disc(pen, x, y, r * 0.38, palette.node);
  }
}
