// Which part of the plane is on the screen.

const EMPTY_SHEET_SCALE = 100;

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
  /** A handful of nodes keep full-size symbols, however close the first two are drawn. */
  sparse = false;

  /** That distance in pixels: it decides how much detail there is room for. */
  get spacing() {
    return Math.max(this.unit * this.scale, this.sparse ? 80 : 0);
  }

  radius(node) {
    const plain = Math.min(8, this.spacing * 0.095);
    return node.role ? Math.max(6.5, plain * 1.45) : plain;
  }

  screenX(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  screenY(y) {
    return (this.y - y) * this.scale + this.height / 2;
  }

  world(x, y) {
    return {
      x: this.x + (x - this.width / 2) / this.scale,
      y: this.y - (y - this.height / 2) / this.scale,
    };
  }

  holds(box) {
    return (
      Math.abs(box.x - this.x) + box.width / 2 <= this.width / 2 / this.scale &&
      Math.abs(box.y - this.y) + box.height / 2 <= this.height / 2 / this.scale
    );
  }

  /** Show all of `box`. `roomy` leaves a margin for names. */
  fit(box, roomy) {
    const [across, down] = roomy ? [130, 100] : [80, 44];
    const scale = Math.min(
      Math.max(40, this.width - across) / box.width,
      Math.max(40, this.height - down) / box.height,
      Math.max(300, this.height) / this.unit,
    );
    this.scale = this.fittedScale = box.width || box.height ? scale : EMPTY_SHEET_SCALE;
    [this.x, this.y, this.fitted] = [box.x, box.y, true];
  }

  /** Move to `box`, close enough to tell its arcs apart if they all fit. */
  visit(box) {
    const fits = Math.min(this.width / box.width, this.height / box.height) * 0.7;
    this.scale = Math.min(fits, Math.max(this.scale, 50 / this.unit));
    [this.x, this.y, this.fitted] = [box.x, box.y, false];
  }

  pan(dx, dy) {
    this.x -= dx / this.scale;
    this.y += dy / this.scale;
    this.fitted = false;
  }

  /** Zoom while the point under (x, y) stays where it is. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const anchor = this.world(x, y);
    const most = Math.max(this.fittedScale * 8, 5000 / this.unit);
    this.scale = Math.max(this.fittedScale / 8, Math.min(most, this.scale * factor));
    this.pan(x - this.screenX(anchor.x), y - this.screenY(anchor.y));
  }
}
