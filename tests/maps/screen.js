// Where things are in the window, by arithmetic that shares nothing with what is tested.

import { WINDOW } from "./browser.js";

/** @typedef {{ name: string, left: number, top: number, right: number, bottom: number }} Box */
/** @typedef {{ lon: number, lat: number, zoom: number }} View */

/**
 * The pixel of a place, in the nearest copy of the world.
 * @param {{ lon: number, lat: number }} place
 * @param {View} view
 */
export function project(place, view, tileSize = 512, window = WINDOW) {
  const north = (lat) => Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360)) / (2 * Math.PI);
  const [east, scale] = [(place.lon - view.lon) / 360, tileSize * 2 ** view.zoom];
  return {
    x: window.width / 2 + (east - Math.round(east)) * scale,
    y: window.height / 2 - (north(place.lat) - north(view.lat)) * scale,
  };
}

/**
 * @param {{ x: number, y: number }} pixel
 * @param {number} margin
 */
export function isInside({ x, y }, margin = 0) {
  return Math.min(x, y, WINDOW.width - x, WINDOW.height - y) >= margin;
}

/**
 * The names of each two boxes that come closer than `gap`.
 * @param {Box[]} boxes
 * @param {number} gap
 */
export function overlaps(boxes, gap = 0) {
  const apart = (a, b) => Math.max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom);
  return boxes.flatMap((a, at) => boxes.slice(0, at).filter((b) => apart(a, b) < gap).map((b) => [a.name, b.name]));
}
