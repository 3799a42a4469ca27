// The page's elements, with their types checked.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/** @param {string} id */
export function element(id) {
  return typed(id, HTMLElement);
}

/** @param {string} id */
export function canvasContext(id) {
  const context = typed(id, HTMLCanvasElement).getContext("2d");
  if (!context) throw new Error("the browser has no canvas");
  return context;
}

/**
 * Gives a canvas the screen's own pixels, and the window's coordinates.
 * @param {CanvasRenderingContext2D} context
 * @param {{ width: number, height: number }} window
 */
export function fillWindow(context, { width, height }) {
  const { canvas } = context;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  context.scale(canvas.width / width, canvas.height / height);
  return context;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 */
export function create(tag, text = "") {
  return Object.assign(document.createElement(tag), { textContent: text });
}
