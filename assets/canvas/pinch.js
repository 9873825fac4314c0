// Zooming and panning with two fingers.

export class Pinch {
  #fingers = /** @type {Map<number, Point>} */ (new Map());

  /** @param {{zoom: (factor: number, x: number, y: number) => void, pan: (dx: number, dy: number) => void}} stage */
  constructor(stage) {
    this.stage = stage;
  }

  get active() {
    return this.#fingers.size > 1;
  }

  /** @type {(finger: number, at: Point) => void} */
  press(finger, at) {
    this.#fingers.set(finger, at);
  }

  /** @param {number} finger */
  lift(finger) {
    this.#fingers.delete(finger);
  }

  /** Keep the points of the picture that the first two fingers hold under them. @type {(finger: number, to: Point) => void} */
  move(finger, to) {
    const from = this.#fingers.get(finger);
    if (!from) return;
    this.#fingers.set(finger, to);
    const [other] = [...this.#fingers].filter(([id]) => id !== finger).map(([, at]) => at);
    if (!other) return;
    const [before, after] = [from, to].map(({ x, y }) => Math.hypot(x - other.x, y - other.y));
    this.stage.pan((to.x - from.x) / 2, (to.y - from.y) / 2);
    if (before && after)
      this.stage.zoom(after / before, (to.x + other.x) / 2, (to.y + other.y) / 2);
  }
}
