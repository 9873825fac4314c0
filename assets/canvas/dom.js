// Building elements. Text always goes in as text, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | ((event: any) => unknown)>} attributes A function is a listener.
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name.slice(2), value);
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

/**
 * A button with one of the icons that Streamlit ships. `text` shows beside it where it fits.
 * @type {(icon: string, label: string, onclick: () => unknown, text?: string) => HTMLButtonElement}
 */
export function button(icon, label, onclick, text = "") {
  const glyph = element("span", { class: "icon", "aria-hidden": "true", translate: "no" }, icon);
  const words = text ? [element("span", { class: "words" }, text)] : [];
  const attributes = { type: "button", title: label, "aria-label": text || label, onclick };
  return element("button", attributes, glyph, ...words);
}

/**
 * Size a canvas for a sharp picture, clear it, and return its pen, which counts in CSS pixels.
 * @type {(canvas: HTMLCanvasElement, width: number, height: number, density?: number) => Pen}
 */
export function freshPen(canvas, width, height, density = devicePixelRatio) {
  const size = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, width, height);
  return pen;
}
