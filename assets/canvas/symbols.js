// How each kind of arc and node looks. Every kind differs in shape as well as in colour.

import { along } from "./geometry.js";

// After Okabe and Ito's palette, which stays distinct under every common colour blindness.
const LIGHT = {
  arc: "#8795A5",
  node: "#566575",
  removed: "#D55E00",
  cut: "#0072B2",
  source: "#009E73",
  sink: "#A8508A",
  selected: "#F5C542",
  group: "#C9B3F0",
};
const DARK = {
  arc: "#74869A",
  node: "#A5B4C3",
  removed: "#FF8A47",
  cut: "#56B4E9",
  source: "#2FC79B",
  sink: "#E39BC4",
  selected: "#6E5610",
  group: "#52407E",
};

/** The colours and font that suit the page's theme, read from an element styled by it. */
export function paletteOf(element) {
  const style = getComputedStyle(element);
  const [red, green, blue] = style.backgroundColor.match(/[\d.]+/g).map(Number);
  const colours = red + green + blue < 384 ? DARK : LIGHT;
  return { ...colours, paper: style.backgroundColor, ink: style.color, font: style.fontFamily };
}

export function strokeShape(pen, shape, colour, width, dash = []) {
  const { x1, y1, x2, y2, mx, my, loop } = shape;
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  if (dash.length) pen.setLineDash(dash);
  pen.beginPath();
  if (loop) {
    pen.arc(x1, y1 - loop, loop, 0, 2 * Math.PI);
  } else {
    pen.moveTo(x1, y1);
    if (!shape.arc.bend) pen.lineTo(x2, y2);
    else pen.quadraticCurveTo(2 * mx - (x1 + x2) / 2, 2 * my - (y1 + y2) / 2, x2, y2);
  }
  pen.stroke();
  if (dash.length) pen.setLineDash([]);
}

function fillPolygon(pen, corners, colour, outline) {
  pen.beginPath();
  for (const [x, y] of corners) pen.lineTo(x, y);
  pen.closePath();
  if (outline) {
    [pen.strokeStyle, pen.lineWidth] = [outline, 2];
    pen.stroke();
  }
  pen.fillStyle = colour;
  pen.fill();
}

/** An arrowhead `gap` pixels short of the shape's end, or of its start if `backwards`. */
export function arrowhead(pen, shape, colour, size, gap, backwards) {
  const at = (pixels) => {
    const share = pixels / (shape.length * Math.hypot(1, shape.loop ? 0 : 4 * shape.arc.bend));
    return along(shape, backwards ? share : 1 - share);
  };
  const [[tipX, tipY], [x, y]] = [at(gap), at(gap + size)];
  const [dx, dy] = [(tipX - x) * 0.42, (tipY - y) * 0.42];
  fillPolygon(
    pen,
    [
      [tipX, tipY],
      [x + dy, y - dx],
      [x - dy, y + dx],
    ],
    colour,
  );
}

/** Each draws one kind of line, given the width that a plain one would have. */
export const LINES = {
  plain(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.arc, width);
  },
  unlimited(pen, shape, palette, width) {
    // In a crowd, dots shimmer.
    if (width < 1.05) strokeShape(pen, shape, palette.arc, 0.4);
    else strokeShape(pen, shape, palette.arc, Math.min(width, 1.4), [2, 3]);
  },
  protected(pen, shape, palette, width) {
    const gap = Math.max(1, width * 0.8);
    strokeShape(pen, shape, palette.node, gap + Math.min(2.6, 2 * width));
    strokeShape(pen, shape, palette.paper, gap);
  },
  cut(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.cut, 2 + width);
  },
  removed(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.removed, 1.4 + width / 2, [5, 3]);
  },
};

/** Each draws a band behind an arc. */
export const HALOS = {
  selected(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.selected, width);
  },
  group(pen, shape, palette, width) {
    strokeShape(pen, shape, palette.group, width * 1.3, width > 4 ? [4, 3] : []);
  },
};

/** Each draws the badge in an arc's middle, `r` pixels in radius. */
export const BADGES = {
  cut(pen, { mx: x, my: y }, palette, r) {
    const corners = [
      [x - r, y],
      [x, y - r],
      [x + r, y],
      [x, y + r],
    ];
    fillPolygon(pen, corners, palette.cut, palette.paper);
  },
  removed(pen, { mx: x, my: y }, palette, r) {
    const arm = r * 0.8;
    pen.beginPath();
    for (const side of [-arm, arm]) {
      pen.moveTo(x - arm, y - side);
      pen.lineTo(x + arm, y + side);
    }
    pen.lineCap = "round";
    for (const [colour, width] of [
      [palette.paper, r * 0.45 + 3],
      [palette.removed, r * 0.45],
    ]) {
      [pen.strokeStyle, pen.lineWidth] = [colour, width];
      pen.stroke();
    }
    pen.lineCap = "butt";
  },
  protected(pen, { mx: x, my: y }, palette, r) {
    const shield = [
      [0, -1],
      [0.8, -0.7],
      [0.7, 0.35],
      [0, 1],
      [-0.7, 0.35],
      [-0.8, -0.7],
    ];
    const corners = shield.map(([dx, dy]) => [x + dx * r, y + dy * r]);
    fillPolygon(pen, corners, palette.node, palette.paper);
  },
};

export function disc(pen, x, y, r, colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, r, 0, 2 * Math.PI);
  pen.fill();
}

export function nodeSymbol(pen, node, x, y, r, palette) {
  if (node.role) {
    const triangle = [
      [-0.85, -1.05],
      [1.1, 0],
      [-0.85, 1.05],
    ];
    const square = [
      [-0.85, -0.85],
      [0.85, -0.85],
      [0.85, 0.85],
      [-0.85, 0.85],
    ];
    const outline = node.role === "source" ? triangle : square;
    const corners = outline.map(([dx, dy]) => [x + dx * r, y + dy * r]);
    fillPolygon(pen, corners, palette[node.role], palette.paper);
  } else if (r < 2) {
    pen.fillStyle = palette.node;
    pen.fillRect(x - r, y - r, 2 * r, 2 * r);
  } else {
    disc(pen, x, y, r, palette.node);
    if (r > 4.5) disc(pen, x, y, r - 1.8, palette.paper);
  }
}
