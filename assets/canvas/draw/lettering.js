// Writing text where it covers no symbol and no other text.

const MOST_LETTERS = 32;
const SIZE = 12;

/** @typedef {{colour: string, weight: number, size?: number, ground?: string}} Style */
/** A rectangle by its middle and half its sides. @typedef {Point & {w: number, h: number}} Room */

export class Lettering {
  #taken = /** @type {Room[]} */ ([]);

  /** @param {Pen} pen @param {View} view @param {Palette} palette */
  constructor(pen, view, palette) {
    this.pen = Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
    this.view = view;
    this.palette = palette;
    this.#taken.push({ x: view.width, y: 0, w: 48, h: 170 }); // The zoom's buttons.
    if (view.geographic) this.#taken.push({ x: 0, y: view.height, w: 120, h: 24 }); // The scale bar.
  }

  /** @param {Room} room */
  keepClear(room) {
    this.#taken.push(room);
  }

  /** Keep text off a symbol. @param {Point & {r: number}} symbol */
  reserve({ x, y, r }) {
    this.#taken.push({ x, y, w: r * 0.8, h: r * 0.8 });
  }

  /** @param {Room} room */
  #free({ x, y, w, h }) {
    if (x < w || y < h || x > this.view.width - w || y > this.view.height - h) return false;
    return !this.#taken.some(
      (it) => Math.abs(it.x - x) < it.w + w && Math.abs(it.y - y) < it.h + h,
    );
  }

  /** @param {string} words @param {Style} style */
  #set(words, { weight, size = SIZE }) {
    const letters = [...words];
    const text =
      letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join("")}…` : words;
    this.pen.font = `${weight} ${size}px ${this.palette.font}`;
    return { text, w: this.pen.measureText(text).width / 2 + 2, h: size / 2 + 1 };
  }

  /**
   * Write `words` in the first free one of `seats`, which are directions from a symbol of radius
   * `r`. Say whether one was free.
   * @type {(words: string, from: Point & {r: number}, seats: number[][], style: Style) => boolean}
   */
  beside(words, from, seats, style) {
    const { pen } = this;
    const { text, w, h } = this.#set(words, style);
    for (const [dx, dy] of seats) {
      const [x, y] = [from.x + dx * (w + from.r), from.y + dy * (h + from.r)];
      if (!this.#free({ x, y, w, h })) continue;
      this.#taken.push({ x, y, w, h });
      pen.fillStyle = style.ground ?? this.palette.paper;
      pen.globalAlpha = style.ground ? 1 : 0.88;
      pen.beginPath();
      pen.roundRect(x - w, y - h, 2 * w, 2 * h, 4);
      pen.fill();
      Object.assign(pen, { fillStyle: style.colour, globalAlpha: 1 }).fillText(text, x, y + 0.5);
      return true;
    }
    return false;
  }

  /**
   * Write `words` along a line through `at`, as a street's name is, if they take at most `longest`
   * pixels. Say whether there was room.
   * @type {(words: string, at: Point, angle: number, longest: number, style: Style) => boolean}
   */
  alongside(words, at, angle, longest, style) {
    const { pen } = this;
    const { text, w, h } = this.#set(words, style);
    if (2 * w > longest) return false;
    const upright = Math.atan(Math.tan(angle));
    const [cos, sin] = [Math.cos(upright), Math.sin(upright)];
    for (const lift of [-h - 3, h + 3]) {
      // Slanted text takes a string of small squares.
      const rooms = [];
      for (let step = h - w; step < w; step += 1.5 * h) {
        const [x, y] = [at.x + step * cos - lift * sin, at.y + step * sin + lift * cos];
        rooms.push({ x, y, w: 0.8 * h, h: 0.8 * h });
      }
      if (!rooms.every((room) => this.#free(room))) continue;
      this.#taken.push(...rooms);
      pen.save();
      pen.translate(at.x, at.y);
      pen.rotate(upright);
      Object.assign(pen, {
        strokeStyle: this.palette.paper,
        lineWidth: 3,
        fillStyle: style.colour,
      });
      pen.strokeText(text, 0, lift);
      pen.fillText(text, 0, lift);
      pen.restore();
      return true;
    }
    return false;
  }
}
