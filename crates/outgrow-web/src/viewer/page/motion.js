// The camera's animations. One runs at a time, as a function from the clock to "not yet done".

import { clamp } from "./camera.js";

/** @import { Camera, View } from "./camera.js" */

/** Milliseconds in which an eased move covers 63% of what is left. */
const ZOOM_EASE = 70;
const GLIDE_EASE = 260;

const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Motion {
  /** @type {((elapsed: number) => boolean) | undefined} */
  #step;
  #start = 0;
  /** @type {number | undefined} Where a running zoom will end, so that the next adds to it. */
  #targetZoom;

  /**
   * @param {Camera} camera
   * @param {() => void} redraw
   */
  constructor(camera, redraw) {
    this.camera = camera;
    this.redraw = redraw;
  }

  /** Moves the camera on to the present, and tells whether it is still moving. */
  advance() {
    const elapsed = prefersStillness.matches ? Infinity : performance.now() - this.#start;
    if (!this.#step?.(elapsed)) this.stop();
    return this.#step !== undefined;
  }

  stop() {
    this.#step = this.#targetZoom = undefined;
  }

  /**
   * @param {number} change
   * @param {number} x The pixel that stays in place.
   * @param {number} y
   */
  zoomBy(change, x = this.camera.width / 2, y = this.camera.height / 2) {
    const { camera } = this;
    const [from, to] = [camera.zoom, clamp((this.#targetZoom ?? camera.zoom) + change, camera.minZoom, camera.maxZoom)];
    this.#run((elapsed) => {
      // A wheel restarts this for every frame, so the first step must already be a frame long.
      const left = (to - from) * Math.exp(-(elapsed + 16) / ZOOM_EASE);
      const isMoving = Math.abs(left) > 0.002;
      camera.zoomAround(isMoving ? to - left : to, x, y);
      return isMoving;
    });
    this.#targetZoom = to;
  }

  /**
   * Lets the map slide to a halt.
   * @param {number} right The speed at first, in pixels a millisecond.
   * @param {number} down
   */
  glide(right, down) {
    let left = 1;
    this.#run((elapsed) => {
      const now = Math.exp(-elapsed / GLIDE_EASE);
      this.camera.pan(right * GLIDE_EASE * (left - now), down * GLIDE_EASE * (left - now));
      left = now;
      return Math.hypot(right, down) * left > 0.02;
    });
  }

  /**
   * Flies out, across and in again, on the path of van Wijk and Nuij, "Smooth and efficient zooming
   * and panning" (2003), with ρ = √2.
   * @param {View} goal
   */
  flyTo(goal) {
    const { camera } = this;
    const { x, y, zoom } = camera;
    const to = { ...goal, zoom: clamp(goal.zoom, camera.minZoom, camera.maxZoom) };
    const [east, south] = [camera.eastTo(to.x), to.y - y];
    // Lengths are in widths of the first window. The floor gives a pure zoom a path too.
    const distance = Math.max(1e-6, (Math.hypot(east, south) * camera.scale) / camera.width);
    const width = 2 ** (zoom - to.zoom);
    const first = -Math.asinh((width ** 2 - 1 + 4 * distance ** 2) / (4 * distance));
    const last = -Math.asinh((width ** 2 - 1 - 4 * distance ** 2) / (4 * width * distance));
    const duration = clamp(260 * (last - first), 400, 2400);
    this.#run((elapsed) => {
      if (elapsed >= duration) {
        camera.set(to);
        return false;
      }
      const travelled = ((last - first) * (1 - Math.cos((Math.PI * elapsed) / duration))) / 2;
      const share = Math.sinh(travelled) / Math.cosh(first + travelled) / (2 * distance);
      const closer = Math.log2(Math.cosh(first + travelled) / Math.cosh(first));
      camera.set({ x: x + east * share, y: y + south * share, zoom: zoom + closer });
      return true;
    });
  }

  /** @param {(elapsed: number) => boolean} step */
  #run(step) {
    this.stop();
    this.#step = step;
    this.#start = performance.now();
    this.redraw();
  }
}
