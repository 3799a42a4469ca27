// The types of options and results. The options are the command's flags, whose rules are in Rust.

/**
 * A number for each label: one for all, a column, or a look-up such as `"kind=city:16,12"` or `"people>=1000000:16,12"`.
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
 * @property {string | readonly string[]} [priority] What makes a row win: `"COL"` (the larger or later), `"COL:asc"` or
 *   `"COL=city,town"` (the first listed). Later keys break ties. Default: the earlier row wins.
 * @property {boolean} [ascending] Let the smaller priority win.
 * @property {string} [id] Taken for the command's sake. Results name rows by their position.
 * @property {boolean} [skipInvalid] Give bad rows no result, and count them in a warning.
 * @property {string} [crs] Only WGS 84 is known here, which is the default.
 * @property {string} [overrideCrs] The coordinate system, in place of a wrong one that the data declare.
 */

/**
 * @typedef {object} OwnLabelOptions
 * @property {string} [lon] The column of longitudes, or of x. Default: the geometry, else by its name.
 * @property {string} [lat] The column of latitudes, or of y.
 * @property {"points" | "all"} [geometry] With `"all"`, polygons and lines get labels.
 * @property {string | readonly string[]} [text] The column of texts, a path such as `"names.primary"`, or a pattern such
 *   as `"{name}\n{ele} m"`. Of several, the first that is not blank.
 * @property {string} [shortText] A text that stands in until the full one appears: a column or a pattern.
 * @property {FontSource | readonly FontSource[]} [font] The fonts to measure in, or a look-up such as
 *   `"kind=capital:Bold.ttf,Regular.ttf"`. Noto Sans comes after them.
 * @property {string} [canvasFont] A CSS font such as `"600 14px Inter"`, in which the page's canvas measures the texts,
 *   or a look-up of names from `fonts`.
 * @property {Readonly<Record<string, FontSource>>} [fonts] What the names in a look-up stand for: files for `font`, and
 *   CSS fonts for `canvasFont`.
 * @property {PerLabel} [fontSize] Default: that of `canvasFont`, or of the last font in its look-up, else 12.
 * @property {string | readonly (readonly [number, number])[]} [textScale] Factors for texts and boxes by zoom, such as
 *   `[[4, 1], [10, 1.5]]`: linear between the stops, constant outside them.
 * @property {PerLabel} [maxWidth] Wrap texts that are wider than this many ems.
 * @property {PerLabel} [width] The width of a box, in place of text.
 * @property {PerLabel} [height] The height of a box, in place of text.
 * @property {PerLabel} [radius] The radius of a disk, in place of text.
 * @property {PerLabel} [icon] The side of an icon on the point. 0 or empty is none.
 * @property {PerLabel} [iconHeight] The icon's height, if it is not square.
 * @property {Anchor | (string & {})} [iconAnchor] The part of the icon that is on the point: `"bottom"` for a pin.
 * @property {"together" | "first" | "always"} [icons] Show an icon with its text, before it, or throughout its range.
 * @property {Anchor | "auto" | readonly Anchor[] | (string & {})} [anchor] The sides to choose among, or a column or look-up of them.
 * @property {PerLabel} [gap] The room between the text and its icon or point. Default: 2 with an icon, else 0.
 * @property {PerLabel} [offsetX] Move the text to the right.
 * @property {PerLabel} [offsetY] Move the text down.
 * @property {PerLabel} [padding] Pixels added on every side. Default: 2.
 * @property {boolean} [fan] Let labels on one point share an icon, and spread their texts around it.
 * @property {PerLabel} [repeat] The least distance between labels with the same text. Default: 0, and 250 along lines.
 * @property {PerLabel} [fit] Name a polygon once it is this share of the text's width and height. Default: 1.
 * @property {"middle" | "along"} [lines] Name a line once, or along it again and again, with a result for each label.
 * @property {number} [repeatUntil] Along lines, add no more repeats beyond this zoom.
 * @property {boolean} [lookAhead] Let each label weigh what its positions would cost the labels after it.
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
 * The new columns of labels, in the order of the input. With `lines: "along"` they have an entry for each label.
 * @typedef {object} Minzooms
 * @property {Float64Array} minzoom The zoom from which a row is shown: `Infinity` for never, `NaN` if it took no part.
 * @property {Int32Array} hiddenBy The row that it runs into below that zoom, or -1.
 * @property {Float64Array} [textMinzoom] The zoom from which its text is shown, if icons come first or always.
 * @property {Float64Array} [shortMinzoom] The zoom from which its short text stands in, or `NaN`.
 * @property {(Anchor | "")[]} [shortAnchor] The side that the short text took.
 * @property {(Anchor | "")[]} [labelAnchor] The side that it took, if it had a choice.
 * @property {Float64Array} [labelOffsetX] In a fan, the pixels from the point to that anchor, to the right.
 * @property {Float64Array} [labelOffsetY] The same, down.
 * @property {string[]} [labelText] What was measured, with `maxWidth`, a pattern or several `text`.
 * @property {Int32Array} [labelRow] Along lines, the row of the input that it names.
 * @property {Float64Array} [labelLon] Its point, where polygons and lines get one.
 * @property {Float64Array} [labelLat]
 * @property {Float64Array} [labelAngle] Along lines, its direction in degrees clockwise.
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
