// Which part of the plane is on the screen.

const EMPTY_SHEET_SCALE = 100;
const BUTTONS_PIXELS = 54;

export class View {
  width = 0;
  height = 0;
  x = 0;
  y = 0;
  scale = EMPTY_SHEET_SCALE;
  fittedScale = EMPTY_SHEET_SCALE;
  /** Whether the user has left the view as it was fitted, so that it may follow the window. */
  fitted = true;
  /** The usual distance between neighbouring nodes, in the network's units. */
  unit = 1;
  /** The length of the shortest arc, which the closest view must be able to show. */
  shortest = Infinity;
  /** A handful of nodes keep full-size symbols, however close the first two are drawn. */
  sparse = false;
  /** A map may be zoomed out to the whole world. */
  geographic = false;

  /** That distance in pixels: it decides how much detail there is room for. */
  get spacing() {
    return Math.max(this.unit * this.scale, this.sparse ? 80 : 0);
  }

  /** @param {NetNode} node */
  radius(node) {
    const plain = Math.min(8, this.spacing * 0.095);
    return node.role ? Math.max(6.5, plain * 1.45) : plain;
  }

  /** @param {number} x */
  screenX(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  screenY(y) {
    return (this.y - y) * this.scale + this.height / 2;
  }

  /** The point of the plane under a pixel. @type {(x: number, y: number) => Point} */
  world(x, y) {
    return {
      x: this.x + (x - this.width / 2) / this.scale,
      y: this.y - (y - this.height / 2) / this.scale,
    };
  }

  /** @param {Box} box */
  holds(box) {
    return (
      Math.abs(box.x - this.x) + box.width / 2 <= this.width / 2 / this.scale &&
      Math.abs(box.y - this.y) + box.height / 2 <= this.height / 2 / this.scale
    );
  }

  /**
   * Show all of `box`, clear of the buttons at the right and of `above` pixels at the top. `roomy`
   * leaves a margin for names.
   * @type {(box: Box, roomy: boolean, above: number) => void}
   */
  fit(box, roomy, above) {
    const left = Math.min(roomy ? 65 : 40, this.width / 10);
    const bottom = Math.min(roomy ? 50 : 22, this.height / 9);
    const [right, top] = [Math.max(left, BUTTONS_PIXELS), Math.max(bottom, above)];
    const scale = Math.min(
      Math.max(40, this.width - left - right) / box.width,
      Math.max(40, this.height - top - bottom) / box.height,
      Math.max(300, this.height) / this.unit,
    );
    this.scale = this.fittedScale = box.width || box.height ? scale : EMPTY_SHEET_SCALE;
    this.x = box.x + (right - left) / 2 / this.scale;
    this.y = box.y + (top - bottom) / 2 / this.scale;
    this.fitted = true;
  }

  /**
   * Move to `box`, as close as it takes to tell its arcs apart, if they all fit.
   * @param {Box} box @param {number} detail The length of an arc that should be plain to see.
   */
  visit(box, detail = this.unit) {
    const fits = Math.min(this.width / box.width, this.height / box.height) * 0.7;
    const close = Math.max(2 * this.fittedScale, 90 / Math.min(this.unit, detail || this.unit));
    this.scale = Math.min(fits, close, this.#closest);
    [this.x, this.y, this.fitted] = [box.x, box.y, false];
  }

  get #closest() {
    return Math.max(
      this.fittedScale * 8,
      5000 / this.unit,
      Math.min(400 / this.shortest, this.fittedScale * 1e5),
    );
  }

  /** @type {(dx: number, dy: number) => void} */
  pan(dx, dy) {
    this.x -= dx / this.scale;
    this.y += dy / this.scale;
    this.fitted = false;
  }

  /** Zoom while the point under (x, y) stays where it is. @param {number} factor */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const anchor = this.world(x, y);
    const farthest = this.geographic
      ? Math.min(this.fittedScale, this.width / 360)
      : this.fittedScale / 8;
    this.scale = Math.max(farthest, Math.min(this.#closest, this.scale * factor));
    this.pan(x - this.screenX(anchor.x), y - this.screenY(anchor.y));
  }
}
