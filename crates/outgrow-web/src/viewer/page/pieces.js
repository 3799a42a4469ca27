// The pieces of a label as they stand at one zoom: its text, box or disk, and its icon.
//
// The minzooms promise nothing below zoom 0. A window too small for the whole map shows zoom 0
// shrunk, labels and all, so that they stay apart there too.

/** @import { Places, Texts } from "./places.js" */
/** @import { Camera } from "./camera.js" */

/**
 * @typedef {object} Box Without its padding, in pixels.
 * @property {number} x Its middle, from the label's point.
 * @property {number} y
 * @property {number} width
 * @property {number} height
 * @property {number} padding
 * @property {number} turn Radians clockwise around the point.
 */

/** @typedef {Box & { name: string, from: number, fontSize: number, halvesLeft: number }} Body */

/**
 * The text that a shown label has at the camera's zoom: the full one, else the short one, else none.
 * @param {Camera} camera
 * @param {number} label
 */
export function shownBody(camera, label) {
  const texts = [camera.places.text, camera.places.short].find(({ from }) => from[label] <= camera.level);
  return texts && bodyOf(camera, label, texts);
}

/**
 * @param {Camera} camera
 * @param {number} label
 * @param {Texts} texts
 * @returns {Body | undefined} Nothing for an icon that stands alone.
 */
export function bodyOf(camera, label, texts) {
  const { places, level, shrink } = camera;
  const name = texts.names[label];
  if (places.outline === "text" && name === "" && places.icon.width[label] > 0) return undefined;
  const growth = textScaleAt(places, level);
  return {
    ...boxOf(camera, label, texts, growth),
    turn: (places.angle[label] * Math.PI) / 180 || 0,
    name,
    from: texts.from[label],
    fontSize: places.fontSize[label] * growth * shrink,
    halvesLeft: texts.halvesLeft[label],
  };
}

/**
 * @param {Camera} camera
 * @param {number} label
 */
export function iconOf(camera, label) {
  const { icon } = camera.places;
  return icon.width[label] > 0 ? boxOf(camera, label, icon, 1) : undefined;
}

/**
 * @param {Camera} camera
 * @param {number} label
 * @param {Places["icon"]} boxes
 * @param {number} growth The box grows away from its anchor.
 * @returns {Box}
 */
function boxOf({ places, shrink }, label, boxes, growth) {
  const [width, height] = [boxes.width[label] * growth * shrink, boxes.height[label] * growth * shrink];
  return {
    x: boxes.right[label] * shrink + ((1 - boxes.halvesLeft[label]) * width) / 2,
    y: boxes.down[label] * shrink + ((1 - boxes.halvesAbove[label]) * height) / 2,
    width,
    height,
    padding: places.padding[label] * shrink,
    turn: 0,
  };
}

/**
 * Linear between the stops, and constant outside them.
 * @param {Places} places
 * @param {number} zoom
 */
function textScaleAt({ textScale }, zoom) {
  const next = textScale.findIndex(([stop]) => zoom < stop);
  if (next <= 0) return textScale[next === 0 ? 0 : textScale.length - 1][1];
  const [[from, before], [to, after]] = textScale.slice(next - 1);
  return before + ((after - before) * (zoom - from)) / (to - from);
}

/**
 * For each label, a distance from its point that none of its padded pieces ever passes.
 * @param {Places} places
 */
export function reachesOf({ icon, text, short, textScale, padding }) {
  const growth = Math.max(1, ...textScale.map(([, factor]) => factor));
  const reaches = new Float32Array(padding.length);
  for (const { width, height, right, down } of [icon, text, short]) {
    for (let i = 0; i < width.length; i++) {
      const reach = Math.abs(right[i]) + Math.abs(down[i]) + growth * (width[i] + height[i]) + 2 * padding[i];
      reaches[i] = Math.max(reaches[i], reach);
    }
  }
  return reaches;
}

/**
 * Whether a padded box holds a pixel.
 * @param {Box} box
 * @param {number} x From the label's point.
 * @param {number} y
 */
export function holds(box, x, y) {
  const [cos, sin] = [Math.cos(box.turn), Math.sin(box.turn)];
  const [along, across] = [x * cos + y * sin - box.x, y * cos - x * sin - box.y];
  return Math.abs(along) <= box.width / 2 + box.padding && Math.abs(across) <= box.height / 2 + box.padding;
}

/**
 * Whether the upright box around a padded one meets the window.
 * @param {Box} box
 * @param {number} x The pixel of the label's point.
 * @param {number} y
 * @param {Camera} camera
 */
export function meetsWindow(box, x, y, { width, height }) {
  const [cos, sin] = [Math.cos(box.turn), Math.sin(box.turn)];
  const [along, across] = [box.width / 2 + box.padding, box.height / 2 + box.padding];
  const [right, down] = [x + box.x * cos - box.y * sin - width / 2, y + box.x * sin + box.y * cos - height / 2];
  return (
    Math.abs(right) <= width / 2 + along * Math.abs(cos) + across * Math.abs(sin) &&
    Math.abs(down) <= height / 2 + along * Math.abs(sin) + across * Math.abs(cos)
  );
}
