// What the window shows: a centre in the tile of zoom 0, and a fractional zoom.

import { rangeOf } from "./outlines.js";

/** @import { Area } from "./panels.js" */
/** @import { Pixel } from "./pen.js" */
/** @import { Places } from "./places.js" */
/** @typedef {{ x: number, y: number, zoom: number }} View */

/** Beyond this, doubles no longer place a label to within a small part of a pixel. */
const DEEPEST_ZOOM = 36;

/** Pixels that the overview leaves across and down on each side, for the labels at its edges. */
const OVERVIEW_MARGINS = [32, 16];

/** At this zoom, texts have 70% of their size. */
const SMALLEST_LEGIBLE = -0.5;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

export class Camera {
  x = 0.5;
  y = 0.5;
  zoom = 0;
  width = 1;
  height = 1;
  /** Below 0 where the window is too small for everything. */
  minZoom = 0;
  /** @type {View} The view that holds everything. */
  overview = { x: 0.5, y: 0.5, zoom: 0 };
  /** The overview, or as near to it as leaves the labels legible. */
  opening = this.overview;
  #extent;

  /** @param {Places} places */
  constructor(places) {
    this.places = places;
    const zooms = [places.minzoom, places.text.from, places.short.from];
    const last = Math.max(...zooms.map((column) => rangeOf(column.filter(Number.isFinite))[1]));
    this.maxZoom = clamp(last + 2, 22, DEEPEST_ZOOM);
    this.#extent = extentOf(places);
    // A plot with an extent of its own may reach out of the tile of zoom 0.
    this.limits = this.#extent.map(([least, most]) => [Math.min(least, 0), Math.max(most, 1)]);
  }

  /**
   * @param {number} width
   * @param {number} height
   * @param {Area} area The part of the window in which the overview is to show everything.
   */
  resize(width, height, { left, top, right, bottom }) {
    Object.assign(this, { width, height });
    const [[west, east], [north, south]] = this.#extent;
    // The world runs on at both sides, so it needs no margins there.
    const isWorld = this.places.isGlobe && east - west > 0.8;
    const room = [isWorld ? width : right - left - 2 * OVERVIEW_MARGINS[0], bottom - top - 2 * OVERVIEW_MARGINS[1]];
    const fit = Math.min(Math.max(1, room[0]) / (isWorld ? 1 : east - west), Math.max(1, room[1]) / (south - north));
    const zoom = clamp(Math.log2(fit / this.places.tileSize), -DEEPEST_ZOOM, 16);
    const pixel = { x: isWorld ? width / 2 : (left + right) / 2, y: (top + bottom) / 2 };
    this.overview = this.viewOf({ x: (west + east) / 2, y: (north + south) / 2, zoom }, pixel);
    this.minZoom = Math.min(0, zoom);
    this.opening = { ...this.overview, zoom: Math.max(zoom, clamp(Math.log2(width / this.places.tileSize), SMALLEST_LEGIBLE, 0)) };
  }

  /** The zoom that decides which labels are shown. */
  get level() {
    return Math.max(0, this.zoom);
  }

  /** The factor on the labels' sizes, which is 1 from zoom 0 on. */
  get shrink() {
    return 2 ** Math.min(0, this.zoom);
  }

  /** Pixels across the world. */
  get scale() {
    return this.places.tileSize * 2 ** this.zoom;
  }

  /** @param {View} view */
  set({ x, y, zoom }) {
    this.zoom = clamp(zoom, this.minZoom, this.maxZoom);
    const [[west, east], [north, south]] = this.limits;
    // A place at the map's edge may be brought anywhere into the window, so that no card need cover it.
    const [across, down] = [this.width, this.height].map((side) => (0.4 * side) / this.scale);
    this.x = this.places.isGlobe ? x - Math.floor(x) : clamp(x, west - across, east + across);
    this.y = clamp(y, north - down, south + down);
  }

  /**
   * Moves the map by pixels.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.set({ x: this.x - right / this.scale, y: this.y - down / this.scale, zoom: this.zoom });
  }

  /**
   * Zooms while the ground under one pixel stays there.
   * @param {number} zoom
   * @param {number} x
   * @param {number} y
   */
  zoomAround(zoom, x, y) {
    const before = this.scale;
    this.zoom = clamp(zoom, this.minZoom, this.maxZoom);
    const growth = this.scale / before - 1;
    this.pan((this.width / 2 - x) * growth, (this.height / 2 - y) * growth);
  }

  /**
   * The way from the centre to the nearest copy of `x`.
   * @param {number} x
   */
  eastTo(x) {
    return x - this.x - (this.places.isGlobe ? Math.round(x - this.x) : 0);
  }

  /**
   * The pixels of the corner (0, 0), for each copy of the world within `margin` of the window.
   * @param {number} margin
   */
  origins(margin) {
    const { scale } = this;
    const [x, y] = [this.width / 2 - this.x * scale, this.height / 2 - this.y * scale];
    if (!this.places.isGlobe) return [{ x, y }];
    // Tiny tiles or huge labels would ask for more copies than are worth drawing.
    const first = Math.max(-16, Math.floor((-margin - x) / scale));
    const last = Math.min(16, Math.floor((this.width + margin - x) / scale));
    return Array.from({ length: last - first + 1 }, (_, copy) => ({ x: x + (first + copy) * scale, y }));
  }

  /**
   * Where the nearest copy of a label's point is.
   * @param {number} label
   * @returns {Pixel}
   */
  pixelOf(label) {
    const { places, scale } = this;
    return { x: this.width / 2 + this.eastTo(places.x[label]) * scale, y: this.height / 2 + (places.y[label] - this.y) * scale };
  }

  /**
   * The view that shows a position on a given pixel.
   * @param {View} position
   * @param {Pixel} pixel
   * @returns {View}
   */
  viewOf({ x, y, zoom }, pixel) {
    const scale = this.places.tileSize * 2 ** zoom;
    return { x: x + (this.width / 2 - pixel.x) / scale, y: y + (this.height / 2 - pixel.y) / scale, zoom };
  }
}

/**
 * The ranges of x and y that hold all places and shapes. On a globe the first may cross ±180°.
 * @param {Places} places
 */
function extentOf({ x, y, outlines, isGlobe }) {
  const paths = outlines.shapes.flatMap((shape) => shape.paths);
  // Its middle tells which way round a path goes.
  const xs = [...x, ...paths.flatMap(({ west, east }) => [west, (west + east) / 2, east])];
  const ys = [...y, ...paths.flatMap(({ north, south }) => [north, south])];
  if (xs.length === 0) return [[0, 1], [0, 1]];
  const [front, back] = [xs, xs.map((value) => (value < 0.5 ? value + 1 : value))].map(rangeOf);
  const isAroundTheBack = isGlobe && back[1] - back[0] < Math.min(front[1] - front[0], 0.5);
  return [isAroundTheBack ? back : front, rangeOf(ys)];
}
