// Building elements. Text always goes in as text, never as markup.

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

/** A button with one of the icons that Streamlit ships. `text` shows beside it where it fits. */
export function button(icon, label, onclick, text = "") {
  const glyph = element("span", { class: "icon", "aria-hidden": "true", translate: "no" }, icon);
  const words = text ? [element("span", { class: "words" }, text)] : [];
  const attributes = { type: "button", title: label, "aria-label": text || label, onclick };
  return element("button", attributes, glyph, ...words);
}

/** Size a canvas for a sharp picture, clear it, and return its pen, which counts in CSS pixels. */
export function freshPen(canvas, width, height, density = devicePixelRatio) {
  const size = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
  const pen = canvas.getContext("2d");
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, width, height);
  return pen;
}
