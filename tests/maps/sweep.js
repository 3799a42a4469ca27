// Zooming in by small steps, and what a reader would notice on the way.

import { render } from "./maplibre.js";
import { project } from "./screen.js";

/** @typedef {Awaited<ReturnType<typeof render>>[number]} Mark */
/** @typedef {{ view: import("./screen.js").View, window: { width: number, height: number }, marks: Mark[] }} Frame */

/** Closer to the edge of the window than this, a label's hider may be in a tile that is not loaded. */
const MARGIN = 60;

/**
 * What is drawn at each tenth of a zoom.
 * @param {import("playwright-core").Page} page
 * @param {{ lon: number, lat: number, from: number, to: number, steps?: number }} path With so many `steps` a zoom.
 * @returns {Promise<Frame[]>}
 */
export async function sweep(page, { lon, lat, from, to, steps = 10 }) {
  const frames = [];
  for (let step = Math.round(from * steps); step <= to * steps; step++) {
    const view = { lon, lat, zoom: step / steps };
    frames.push({ view, window: page.viewportSize(), marks: await render(page, view) });
  }
  return frames;
}

/**
 * Whether a place is well inside the window of a frame.
 * @param {{ lon: number, lat: number }} place
 * @param {Frame} frame
 */
export function isCentral(place, { view, window }) {
  const { x, y } = project(place, view, 512, window);
  return Math.min(x, y, window.width - x, window.height - y) >= MARGIN;
}

/**
 * The marks that one frame has and the next lacks, although their points are still well inside the window. One that
 * has slid by more than a pixel is lacking too. Each gains the `zoom` that lacks it.
 * @param {Frame[]} frames
 * @param {(mark: Mark) => unknown} nameOf What a mark shares with itself in other frames.
 */
export function vanished(frames, nameOf = (mark) => mark.drawn) {
  return frames.slice(1).flatMap((frame, at) => {
    const isGone = (mark) => {
      const place = { lon: mark.point[0], lat: mark.point[1] };
      const { x, y } = project(place, frame.view, 512, frame.window);
      const isIt = (other) => nameOf(other) === nameOf(mark) && Math.hypot(other.x - x, other.y - y) <= 1;
      return isCentral(place, frame) && !frame.marks.some(isIt);
    };
    return frames[at].marks.filter(isGone).map((mark) => ({ ...mark, zoom: frame.view.zoom }));
  });
}
