// What can be read from the pixels of the MapLibre map that a page holds as `globalThis.map`.

/** @import { Page } from "playwright-core" */

/**
 * The box around all dark pixels, as [left, top, right, bottom].
 * @param {Page} page
 */
export function inkBox(page) {
  return page.evaluate(() => {
    const source = globalThis.map.redraw().getCanvas();
    const context = new OffscreenCanvas(source.width, source.height).getContext("2d");
    context.drawImage(source, 0, 0);
    const { data, width } = context.getImageData(0, 0, source.width, source.height);
    let box = [Infinity, Infinity, 0, 0];
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (data[4 * pixel + 3] < 128 || data[4 * pixel] > 160) continue;
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      box = [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x + 1), Math.max(box[3], y + 1)];
    }
    return box;
  });
}

/**
 * A copy of a style for `countInk`, in which each mark, halo included, has a translucent colour of its own.
 * @param {object} style
 * @param {string} [key] A property that tells the labels apart, if their ids do not.
 */
export function tinted(style, key) {
  const copy = structuredClone(style);
  if (key) copy.sources.labels.promoteId = key;
  const [text, dot] = ["symbol", "circle"].map((mark) => ["to-color", ["coalesce", ["feature-state", mark], "rgba(0,0,0,0.5)"]]);
  for (const { type, paint } of copy.layers) {
    Object.assign(paint, type === "circle" ? { "circle-color": dot } : { "text-color": text, "text-halo-color": text, "icon-color": dot });
  }
  return copy;
}

/**
 * How many pixels a tinted style inks, and how many of them with two different marks.
 *
 * The marks are numbered, and drawn with three bits of their number at a time as red, green and blue. Where one mark
 * inks a pixel, each channel is 0 or equals alpha. Two marks differ in some bit, and mix to a value between.
 * @param {Page} page
 */
export function countInk(page) {
  return page.evaluate(() => {
    const { map } = globalThis;
    // What has no number is black, and mixes too.
    const drawn = map.queryRenderedFeatures();
    const features = [...new Map(drawn.map((feature) => [feature.id, feature])).values()];
    const gl = map.getCanvas().getContext("webgl2");
    const [width, height] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    const [data, inked, twice] = [new Uint8Array(4 * width * height), new Set(), new Set()];
    for (let shift = 0; (2 * features.length + 1) >> shift; shift += 3) {
      const color = (number) => `rgba(${[0, 1, 2].map((bit) => 255 * ((number >> (shift + bit)) & 1))},0.5)`;
      features.forEach((feature, at) => map.setFeatureState(feature, { symbol: color(2 * at + 2), circle: color(2 * at + 3) }));
      map.redraw();
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
      for (let at = 0; at < data.length; at += 4) {
        const alpha = data[at + 3];
        if (alpha === 0) continue;
        inked.add(at);
        for (let channel = at; channel < at + 3; channel++) {
          if (data[channel] > 1 && data[channel] < alpha - 1) twice.add(at);
        }
      }
    }
    return { labels: features.length, inked: inked.size, twice: twice.size };
  });
}
