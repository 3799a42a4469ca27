// The scale bar: a round length at the middle of the window, in metres or in the units of a plot.

import { roundUnit, toCoordinates } from "./coordinates.js";
import { element } from "./dom.js";

/** @import { Camera } from "./camera.js" */

/** The bar takes at most so many pixels, and this share of the window. */
const [MAX_BAR_PIXELS, MAX_BAR_SHARE] = [100, 1 / 7];

/** In metres, on the sphere of Web Mercator. */
const EQUATOR = 2 * Math.PI * 6378137;

/** @param {Camera} camera */
export function showScale({ places, scale, x, y, width: window }) {
  const [from, to] = places.corners;
  const [width, height] = [0, 1].map((axis) => Math.abs(to[axis] - from[axis]));
  const latitude = toCoordinates(places, x, y)[1];
  const perPixel = (places.isGlobe ? EQUATOR * Math.cos((latitude * Math.PI) / 180) : width) / scale;
  const length = roundUnit(Math.min(MAX_BAR_PIXELS, MAX_BAR_SHARE * window) * perPixel)(1);
  const axis = Math.abs(width - height) > 1e-6 * width ? " in x" : "";
  element("scale-bar").style.width = `${length / perPixel}px`;
  element("scale-length").textContent = places.isGlobe ? inMetres(length) : `${length}${axis}`;
}

/** @param {number} length */
function inMetres(length) {
  if (length >= 1000) return `${(length / 1000).toLocaleString("en")} km`;
  return length >= 1 ? `${length} m` : `${Number((1000 * length).toPrecision(1))} mm`;
}
