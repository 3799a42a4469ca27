// Draws the input's polygons and lines, with the vertices that matter at the present zoom.
//
// A canvas keeps its coordinates in single precision, so paths are cut to the window first. A frame
// costs the number of paths, and the vertices of those that reach into the window.

import { canvasContext, fillWindow } from "./dom.js";
import { NOBODY } from "./places.js";

/** @import { Camera } from "./camera.js" */
/** @import { Shape } from "./outlines.js" */
/** @import { Palette } from "./theme.js" */
/** @typedef {[number, number]} Vertex */

/** Pixels by which a path may stray. */
const TOLERANCE = 0.5;

/** Pixels beyond the window at which paths are cut, so that the cut is not seen. */
const CUT_MARGIN = 8;

export class ShapeLayer {
  #context = canvasContext("shapes");

  /** @param {Camera} camera */
  constructor(camera) {
    this.camera = camera;
    const { shapes } = camera.places.outlines;
    /** Lines lie on top of areas. */
    this.shapes = [true, false].flatMap((isArea) => shapes.filter((shape) => shape.isArea === isArea));
  }

  resize() {
    if (this.shapes.length > 0) Object.assign(fillWindow(this.#context, this.camera), { lineJoin: "round", lineCap: "round" });
  }

  /**
   * @param {Palette} palette
   * @param {number} selected
   */
  draw(palette, selected) {
    const [context, { places, width, height, scale }] = [this.#context, this.camera];
    const shown = this.shapes.filter(({ label }) => label === NOBODY || !places.isOff[places.group[label]]);
    // The labels along one line share its id.
    const marked = selected === NOBODY ? [] : shown.filter(({ label }) => places.ids[label] === places.ids[selected]);
    /** @type {[Shape[], string, number][]} */
    const passes = [[shown, palette.border, 1], [marked, palette.accent, 1.5]];
    context.clearRect(0, 0, width, height);
    for (const [shapes, strokeStyle, lineWidth] of passes) {
      Object.assign(context, { fillStyle: palette.area, strokeStyle, lineWidth });
      // A path that crosses ±180° runs on into the next copy of the world.
      for (const origin of this.camera.origins(scale)) {
        for (const shape of shapes) {
          if (!this.#trace(shape, origin)) continue;
          if (shape.isArea && shapes === shown) context.fill("evenodd");
          context.stroke();
        }
      }
    }
  }

  /**
   * Makes a shape the canvas's path, and tells whether any of it is near the window.
   * @param {Shape} shape
   * @param {{ x: number, y: number }} origin
   */
  #trace({ paths, isArea }, origin) {
    const [context, { places, width, height, scale }] = [this.#context, this.camera];
    const { x, y, weight, step } = places.outlines;
    const least = Math.log2(TOLERANCE / scale / step);
    let isStarted = false;
    for (const { start, end, west, north, east, south } of paths) {
      const [left, top, right, bottom] = [origin.x + west * scale, origin.y + north * scale, origin.x + east * scale, origin.y + south * scale];
      if (Math.max(-right, -bottom, left - width, top - height) > CUT_MARGIN) continue;
      /** @type {Vertex[]} */
      let vertices = [];
      for (let i = start; i < end; i++) {
        if (weight[i] > least) vertices.push([origin.x + x[i] * scale, origin.y + y[i] * scale]);
      }
      if (left < -CUT_MARGIN) vertices = cut(vertices, isArea, 0, -CUT_MARGIN);
      if (top < -CUT_MARGIN) vertices = cut(vertices, isArea, 1, -CUT_MARGIN);
      if (right > width + CUT_MARGIN) vertices = cut(vertices, isArea, 0, width + CUT_MARGIN);
      if (bottom > height + CUT_MARGIN) vertices = cut(vertices, isArea, 1, height + CUT_MARGIN);
      if (vertices.length < 2) continue;
      if (!isStarted) context.beginPath();
      isStarted = true;
      context.moveTo(...vertices[0]);
      for (const [across, down] of vertices) context.lineTo(across, down);
    }
    return isStarted;
  }
}

/**
 * The part of a path on the window's side of a border, by Sutherland and Hodgman. What lay beyond runs along the border.
 * @param {Vertex[]} vertices
 * @param {boolean} isRing
 * @param {0 | 1} axis
 * @param {number} border Before the window if it is negative, and else behind it.
 */
function cut(vertices, isRing, axis, border) {
  const isInside = (/** @type {Vertex} */ vertex) => (border < 0 ? vertex[axis] >= border : vertex[axis] <= border);
  /** @type {Vertex[]} */
  const kept = [];
  let before = vertices[isRing ? vertices.length - 1 : 0];
  for (const vertex of vertices) {
    if (isInside(before) !== isInside(vertex)) {
      const share = (border - before[axis]) / (vertex[axis] - before[axis]);
      const other = before[1 - axis] + share * (vertex[1 - axis] - before[1 - axis]);
      kept.push(axis === 0 ? [border, other] : [other, border]);
    }
    if (isInside(vertex)) kept.push(vertex);
    before = vertex;
  }
  return kept;
}
