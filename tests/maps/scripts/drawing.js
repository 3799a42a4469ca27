// Runs in the page: draws texts in a browser's canvas and in MapLibre, and tells the room they took.

import { Map } from "./maplibre-gl.mjs";

/** @typedef {{ url: string, "unicode-range": string[] }} Face */
/** @typedef {{ width: number, reachX: number, reachY: number }} Drawn In ems: the advance, and how far ink gets from the centre. */

const SIZE = 24;
const ROW = 3 * SIZE;
const MARGIN = SIZE;
const MAX_CANVAS = 2048;

/** Ems from the middle of a line down to its baseline, in the viewer. */
const BASELINE = 0.4;

/**
 * @param {Face[]} faces
 * @param {string[]} texts
 * @returns {Promise<Drawn[]>}
 */
export async function inCanvas(faces, texts) {
  const load = (face, at) => new FontFace(`face${at}`, `url(${face.url})`, { unicodeRange: face["unicode-range"].join() }).load();
  const loaded = await Promise.all(faces.map(load));
  for (const face of loaded) document.fonts.add(face);
  const [context, size] = [new OffscreenCanvas(1, 1).getContext("2d"), 96];
  context.font = `${size}px ${[...loaded.map((face) => face.family), "sans-serif"]}`;
  context.textAlign = "center";
  const drawn = texts.map((text) => {
    const ink = context.measureText(text);
    return {
      width: ink.width / size,
      reachX: Math.max(ink.actualBoundingBoxLeft, ink.actualBoundingBoxRight) / size,
      reachY: Math.max(ink.actualBoundingBoxAscent / size - BASELINE, ink.actualBoundingBoxDescent / size + BASELINE),
    };
  });
  for (const face of loaded) document.fonts.delete(face);
  return drawn;
}

/**
 * Draws each text in a cell, once from the left margin and once up to the right. How far its pixels
 * move tells the width that MapLibre gave it.
 * @param {Face[]} faces
 * @param {string[]} texts
 * @param {number} ems More than any text is wide.
 * @returns {Promise<Drawn[]>}
 */
export async function inMapLibre(faces, texts, ems) {
  const cell = Math.ceil(ems) * SIZE + 2 * MARGIN;
  const columns = Math.floor(MAX_CANVAS / cell);
  const rows = Math.min(Math.floor(MAX_CANVAS / ROW), Math.ceil(texts.length / columns));
  const corner = (at) => [(at % columns) * cell, Math.floor(at / columns) * ROW];
  const map = await blankMap(faces, columns * cell, rows * ROW);
  const inkOf = async (batch, anchor, x) => {
    const features = batch.map((text, at) => {
      const coordinates = map.unproject([corner(at)[0] + x, corner(at)[1] + ROW / 2]).toArray();
      return { type: "Feature", properties: { text, anchor }, geometry: { type: "Point", coordinates } };
    });
    await map.getSource("texts").setData({ type: "FeatureCollection", features });
    await map.once("idle");
    const { width, height } = map.getCanvas();
    const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
    context.drawImage(map.getCanvas(), 0, 0);
    return batch.map((text, at) => bounds(context.getImageData(...corner(at), cell, ROW), text));
  };
  const drawn = [];
  for (let start = 0; start < texts.length; start += columns * rows) {
    const batch = texts.slice(start, start + columns * rows);
    const [fromLeft, toRight] = [await inkOf(batch, "left", MARGIN), await inkOf(batch, "right", cell - MARGIN)];
    for (const [at, ink] of fromLeft.entries()) {
      const width = cell - 2 * MARGIN - (toRight[at].mean - ink.mean);
      const centre = MARGIN + width / 2;
      drawn.push({
        width: width / SIZE,
        reachX: Math.max(centre - ink.left, ink.right - centre) / SIZE,
        reachY: Math.max(ROW / 2 - ink.top, ink.bottom - ROW / 2) / SIZE,
      });
    }
  }
  map.remove();
  return drawn;
}

/**
 * @param {Face[]} faces
 * @param {number} width
 * @param {number} height
 */
async function blankMap(faces, width, height) {
  const container = document.body.appendChild(document.createElement("div"));
  container.style = `position: fixed; overflow: hidden; width: ${width}px; height: ${height}px`;
  const layout = {
    "text-field": ["get", "text"],
    "text-anchor": ["get", "anchor"],
    "text-font": ["Noto Sans Regular"],
    "text-size": SIZE,
    "text-max-width": 1e6,
    "text-allow-overlap": true,
    "text-ignore-placement": true,
  };
  const style = {
    version: 8,
    "font-faces": { "Noto Sans Regular": faces },
    sources: { texts: { type: "geojson", data: { type: "FeatureCollection", features: [] } } },
    layers: [{ id: "texts", type: "symbol", source: "texts", layout }],
  };
  const options = { zoom: 8, fadeDuration: 0, attributionControl: false, canvasContextAttributes: { preserveDrawingBuffer: true } };
  const map = new Map({ container, style, ...options });
  await map.once("load");
  return map;
}

/**
 * The edges of the pixels that are at least a quarter covered, and the mean x of all ink.
 * @param {ImageData} image
 * @param {string} text
 */
function bounds({ data, width, height }, text) {
  let [left, right, top, bottom, mass, moment] = [width, 0, height, 0, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const alpha = data[4 * (y * width + x) + 3];
      mass += alpha;
      moment += alpha * x;
      if (alpha < 64) continue;
      [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x + 1), Math.min(top, y), y + 1];
    }
  }
  if (right === 0 || left === 0 || right === width) throw new Error(`${text} is not drawn within its cell`);
  return { left, right, top, bottom, mean: moment / mass };
}
