// The types of options and results. The options are the command's flags, whose rules are in Rust.

/**
 * Pixels or a zoom for each label: a number, a column, or a look-up by class such as `"kind=city:16,town:13,12"`.
 * @typedef {number | string} PerLabel
 */

/**
 * A TrueType, OpenType, WOFF or WOFF2 file: its bytes, its URL, or under Node its path.
 * @typedef {ArrayBuffer | ArrayBufferView | URL | string} FontSource
 */

/**
 * The part of a text that sits on, or faces, its point.
 * @typedef {"center" | "left" | "right" | "top" | "bottom" | "top-left" | "top-right" | "bottom-left" | "bottom-right"} Anchor
 */

/**
 * @typedef {object} RowOptions
 * @property {string | readonly string[]} [priority] What makes a row win: `"COL"` (the larger number), `"COL:asc"` or
 *   `"COL=city,town"` (the first listed). Later keys break ties. Default: the earlier row wins.
 * @property {boolean} [ascending] Let the smaller priority win.
 * @property {string} [id] Taken for the command's sake. Results name rows by their position.
 * @property {boolean} [skipInvalid] Give bad rows no result, and count them in a warning.
 * @property {string} [crs] Only WGS 84 is known here, which is the default.
 */

/**
 * @typedef {object} OwnLabelOptions
 * @property {string} [lon] The column of longitudes, or of x. Default: the geometry, else by its name.
 * @property {string} [lat] The column of latitudes, or of y.
 * @property {"points" | "all"} [geometry] With `"all"`, polygons and lines get a label point.
 * @property {string | readonly string[]} [text] The column of texts, or a path such as `"names.primary"`. Of several,
 *   the first that is not blank.
 * @property {FontSource | FontSource[]} [font] The fonts to measure in. Noto Sans comes after them.
 * @property {string} [canvasFont] A CSS font such as `"600 14px Inter"`, in which the page's canvas measures the texts.
 * @property {PerLabel} [fontSize] Default: that of `canvasFont`, else 12.
 * @property {number} [maxWidth] Wrap texts that are wider than this many ems.
 * @property {PerLabel} [width] The width of a box, in place of text.
 * @property {PerLabel} [height] The height of a box, in place of text.
 * @property {PerLabel} [radius] The radius of a disk, in place of text.
 * @property {PerLabel} [icon] The side of an icon on the point. 0 or empty is none.
 * @property {PerLabel} [iconHeight] The icon's height, if it is not square.
 * @property {Anchor | "auto" | readonly Anchor[] | (string & {})} [anchor] The sides to choose among, or a column of them.
 * @property {PerLabel} [gap] The room between the text and its icon or point. Default: 2 with an icon, else 0.
 * @property {PerLabel} [offsetX] Move the text to the right.
 * @property {PerLabel} [offsetY] Move the text down.
 * @property {number} [padding] Pixels added on every side. Default: 2.
 * @property {PerLabel} [showFrom] Show a label no earlier than this zoom.
 * @property {PerLabel} [showUntil] Show a label only below this zoom.
 * @property {number} [showAll] Ignore overlaps at this zoom and deeper.
 * @property {string} [keep] Rows that are true in this column outrank all others, and show even over each other.
 * @property {"row" | "fill"} [ties] Among equal priorities, keep row order or take what fits first.
 * @property {string} [group] Labels collide only if they have the same value in this column.
 * @property {"mercator" | "plane"} [projection] Default: `"mercator"`.
 * @property {readonly number[] | string} [extent] In the plane, the `[x0, y0, x1, y1]` that fills `size` at zoom 0.
 * @property {readonly number[] | string} [size] In the plane, the `[width, height]` in pixels at zoom 0. Default: one tile.
 * @property {number} [tileSize] The side of the world at zoom 0: 512 for MapLibre, 256 for Leaflet. Default: 512.
 */

/**
 * @typedef {object} OwnShapeOptions
 * @property {"ball" | "cube" | "box" | "cap" | "ellipse" | "polygon"} [shape] What a row describes. Default: `"ball"`.
 * @property {"fast"} [solver] The only one here. The command's others give the same result.
 */

/** @typedef {RowOptions & OwnLabelOptions} LabelOptions */
/** @typedef {RowOptions & OwnShapeOptions} ShapeOptions */

/**
 * The new columns of labels, in the order of the input.
 * @typedef {object} Minzooms
 * @property {Float64Array} minzoom The zoom from which a row is shown: `Infinity` for never, `NaN` if it took no part.
 * @property {Int32Array} hiddenBy The row that it runs into below that zoom, or -1.
 * @property {(Anchor | "")[]} [labelAnchor] The side that it took, if it had a choice.
 * @property {string[]} [labelText] What was measured, with `maxWidth` or several `text`.
 * @property {Float64Array} [labelLon] Its point, where polygons and lines get one.
 * @property {Float64Array} [labelLat]
 * @property {string[]} notes The columns that were guessed, and what was counted.
 * @property {string[]} warnings Why the result may not be what was meant.
 */

/**
 * The new columns of shapes, in the order of the input.
 * @typedef {object} Elimination
 * @property {Float64Array} time When a row is eliminated: `Infinity` for never, `NaN` if it took no part.
 * @property {Int32Array} eliminatedBy The row that eliminates it, or -1.
 * @property {Int32Array} rank Its place in the order of elimination, from 1, or 0 if it took no part.
 * @property {string[]} notes The columns that were guessed, and what was counted.
 * @property {string[]} warnings Why the result may not be what was meant.
 */

export {};
