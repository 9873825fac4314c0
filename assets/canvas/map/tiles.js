// The administrator's map tiles. One that fails or hangs only leaves the outlines showing.

const TILE_PIXELS = 256;
const MOST_KEPT = 300;
// A browser has six connections for a host, and the dashboard may share the tiles' host.
const MOST_AT_ONCE = 4;
const PATIENCE_MS = 15_000;
const RETRY_MS = 60_000;
const MOST_COARSER = 4;

/** @typedef {{z: number, x: number, y: number}} Tile */

/**
 * The tiles that cover a view, nearest its middle first. `x` may run past the date line.
 * @type {(view: View, deepest: number) => Tile[]}
 */
export function covering(view, deepest) {
  const z = Math.max(0, Math.min(deepest, Math.round(Math.log2((view.scale * 360) / TILE_PIXELS))));
  const side = 360 / 2 ** z;
  const [from, to] = [view.world(0, 0), view.world(view.width, view.height)];
  const [left, right] = [from.x, to.x].map((x) => Math.floor((x + 180) / side));
  const [top, bottom] = [from.y, to.y].map((y) => Math.floor((180 - y) / side));
  const tiles = [];
  for (let y = Math.max(0, top); y <= Math.min(2 ** z - 1, bottom); y++) {
    for (let x = left; x <= right; x++) tiles.push({ z, x, y });
  }
  /** @param {Tile} tile */
  const away = ({ x, y }) => Math.hypot(2 * x - left - right, 2 * y - top - bottom);
  return tiles.sort((a, b) => away(a) - away(b));
}

/** @type {(template: string, tile: Tile) => string} */
export function addressOf(template, { z, x, y }) {
  const count = 2 ** z;
  /** @type {Record<string, number>} */
  const values = { z, x: ((x % count) + count) % count, y, "-y": count - 1 - y };
  return template.replace(/\{(z|x|-?y)\}/g, (_, name) => String(values[name]));
}

export class Tiles {
  /** By address: a picture, or the time at which it may be asked for again. */
  #known = /** @type {Map<string, HTMLImageElement | number>} */ (new Map());
  #wanted = /** @type {string[]} */ ([]);
  #pending = new Set();

  /** @param {TileSource} source @param {() => void} onload */
  constructor(source, onload) {
    this.source = source;
    this.onload = onload;
  }

  /**
   * Ask for the tiles of this view, in place of any that have not been asked for yet.
   * @param {View} view
   */
  want(view) {
    const { address, deepest } = this.source;
    this.#wanted = covering(view, deepest).map((tile) => addressOf(address, tile));
    this.#fetchMore();
  }

  #fetchMore() {
    while (this.#pending.size < MOST_AT_ONCE && this.#wanted.length) {
      const address = /** @type {string} */ (this.#wanted.shift());
      const known = this.#known.get(address) ?? 0;
      if (typeof known === "number" && known <= Date.now() && !this.#pending.has(address)) {
        this.#fetch(address);
      }
    }
  }

  /** @param {string} address */
  #fetch(address) {
    const image = new Image();
    /** @param {boolean} loaded */
    const finish = (loaded) => {
      clearTimeout(timer);
      image.onload = image.onerror = null;
      if (!loaded) image.removeAttribute("src");
      this.#pending.delete(address);
      this.#remember(address, loaded ? image : Date.now() + RETRY_MS);
      if (loaded) this.onload();
      this.#fetchMore();
    };
    const timer = setTimeout(() => finish(false), PATIENCE_MS);
    this.#pending.add(address);
    image.onload = () => finish(true);
    image.onerror = () => finish(false);
    image.referrerPolicy = "origin"; // The page's own address may open a saved scenario.
    image.src = address;
  }

  /** @type {(address: string, entry: HTMLImageElement | number) => void} */
  #remember(address, entry) {
    this.#known.delete(address);
    this.#known.set(address, entry);
    const [oldest] = this.#known.keys();
    if (this.#known.size > MOST_KEPT) this.#known.delete(oldest);
  }

  /**
   * Draw the tiles that have come, or a part of a coarser one, and say whether all had one.
   * @type {(pen: Pen, view: View, palette: Palette) => boolean}
   */
  paint(pen, view, palette) {
    const drawn = covering(view, this.source.deepest).map(({ z, x, y }) => {
      for (let up = 0; up <= Math.min(z, MOST_COARSER); up++) {
        const address = addressOf(this.source.address, { z: z - up, x: x >> up, y: y >> up });
        const image = this.#known.get(address);
        if (typeof image !== "object") continue;
        this.#remember(address, image);
        paintTile(pen, image, up, { z, x, y }, view, palette);
        return true;
      }
      return false;
    });
    return drawn.every(Boolean);
  }
}

/**
 * Draw `tile` from an `image` that is `up` levels coarser, faded so that the network stands out.
 * @param {Pen} pen @param {HTMLImageElement} image @param {number} up
 * @param {Tile} tile @param {View} view @param {Palette} palette
 */
function paintTile(pen, image, up, { z, x, y }, view, palette) {
  const side = 360 / 2 ** z;
  const [left, right] = [x, x + 1].map((at) => Math.round(view.screenX(at * side - 180)));
  const [top, bottom] = [y, y + 1].map((at) => Math.round(view.screenY(180 - at * side)));
  const [width, height] = [right - left, bottom - top];
  const [part, mask] = [image.naturalWidth / 2 ** up, 2 ** up - 1];
  const copy = () =>
    pen.drawImage(
      image,
      (x & mask) * part,
      (y & mask) * part,
      part,
      part,
      left,
      top,
      width,
      height,
    );
  pen.save();
  copy();
  if (palette.dark) {
    // A negative, with its hues put back.
    Object.assign(pen, { globalCompositeOperation: "difference", fillStyle: "#fff" });
    pen.fillRect(left, top, width, height);
    pen.globalCompositeOperation = "hue";
    copy();
  }
  Object.assign(pen, { globalCompositeOperation: "source-over", fillStyle: palette.paper });
  pen.globalAlpha = 0.35;
  pen.fillRect(left, top, width, height);
  pen.restore();
}
