// Columns, records and GeoJSON as one kind of table. No cell is read until a job asks for its column.

import { OutgrowError } from "./error.js";

/**
 * An object of equally long arrays, an array of records or of GeoJSON features, a feature, or a
 * feature collection.
 * @typedef {object} Data
 */

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {(row: number) => unknown} cell
 * @property {() => Float64Array} [floats] All cells at once, if they are known to be numbers.
 */

/**
 * @typedef {object} Table
 * @property {{ rows: number, names: string[], members?: string[], crs?: string }} heading As in `src/table.rs`.
 * @property {Column[]} columns
 */

/** @typedef {Record<string, any>} Item */

const NOWHERE = [NaN, NaN];

/**
 * @param {any} data
 * @returns {Table}
 */
export function tableOf(data) {
  if (!isObject(data) || ArrayBuffer.isView(data) || typeof data.then === "function") {
    throw new OutgrowError("usage", `the data must be columns, records or GeoJSON, not ${kindOf(data)}`);
  }
  if (data.type === "FeatureCollection") return ofFeatures(items(data.features), data.crs);
  if (isFeature(data)) return ofFeatures([data]);
  if (!(Symbol.iterator in data)) return ofColumns(data);
  const rows = items(data);
  return isFeature(rows[0]) ? ofFeatures(rows) : ofRecords(rows);
}

/**
 * Adds the values at a dotted path as a column, if some row has one.
 * @param {Table} table
 * @param {string} path
 */
export function addPath({ heading, columns }, path) {
  for (const { name, cell: outer } of columns.filter(({ name }) => path.startsWith(`${name}.`))) {
    const cell = (/** @type {number} */ row) => at(outer(row), path.slice(name.length + 1));
    for (let row = 0; row < heading.rows; row++) {
      if (cell(row) !== undefined) return Boolean(columns.push({ name: path, cell }));
    }
  }
  return false;
}

/**
 * A key may have dots of its own.
 * @param {any} value
 * @param {string} path
 * @returns {unknown}
 */
function at(value, path) {
  if (!isObject(value)) return undefined;
  if (Object.hasOwn(value, path)) return value[path];
  const keys = Object.keys(value).filter((key) => path.startsWith(`${key}.`));
  return keys.map((key) => at(value[key], path.slice(key.length + 1))).find((found) => found !== undefined);
}

/**
 * @param {number} rows
 * @param {Column[]} columns
 * @returns {Table}
 */
function tabled(rows, columns) {
  return { heading: { rows, names: columns.map(({ name }) => name) }, columns };
}

/** @param {Item} data */
function ofColumns(data) {
  const entries = Object.entries(data);
  const columns = entries.map(([name, values]) => {
    const [quoted, first, length] = [JSON.stringify(name), entries[0][0], entries[0][1]?.length];
    const isTyped = ArrayBuffer.isView(values) && "length" in values;
    if (!isTyped && !Array.isArray(values)) {
      throw new OutgrowError("data", `the column ${quoted} must be an array or a typed array, not ${kindOf(values)}`);
    }
    const cells = /** @type {ArrayLike<any>} */ (values);
    if (cells.length !== length) {
      throw new OutgrowError("data", `the column ${quoted} has ${cells.length} rows, but ${JSON.stringify(first)} has ${length}`);
    }
    const floats = () => (cells instanceof Float64Array ? cells : new Float64Array(cells));
    return { name, cell: (/** @type {number} */ row) => cells[row], floats: isTyped && typeof cells[0] === "number" ? floats : undefined };
  });
  return tabled(entries[0]?.[1].length ?? 0, columns);
}

/** @param {Item[]} records */
function ofRecords(records) {
  const row = records.findIndex((record) => !isObject(record) || Array.isArray(record));
  if (row >= 0) throw new OutgrowError("data", `row ${row}: expected an object, not ${kindOf(records[row])}`, { row });
  return tabled(records.length, columnsOf(records));
}

/**
 * @param {Item[]} features
 * @param {Item} [crs] The collection's.
 * @returns {Table}
 */
function ofFeatures(features, crs) {
  const { properties, points, systems } = partsOf(features, crs ? nameOf(crs) : undefined);
  if (systems.length > 1) {
    const [first, second] = systems.map((name) => JSON.stringify(name ?? "WGS 84"));
    throw new OutgrowError("data", `the features are in two coordinate systems, ${first} and ${second}`);
  }
  const { heading, columns } = tabled(features.length, columnsOf(properties));
  const members = columnsOf(features).filter(({ name }) => !["type", "geometry", "properties"].includes(name));
  /** @type {(axis: number) => Column} A malformed position is passed on, to be reported. */
  const coordinate = (axis) => ({
    name: "geometry",
    cell(row) {
      const position = positionOf(features[row].geometry);
      return isObject(position) ? position[axis] : position;
    },
    floats: points && (() => points[axis]),
  });
  /** @type {Column} */
  const shape = { name: "geometry", cell: (row) => (positionOf(features[row].geometry) ? null : features[row].geometry) };
  return {
    heading: { ...heading, members: members.map(({ name }) => name), crs: systems[0] },
    columns: [...columns, ...members, coordinate(0), coordinate(1), shape],
  };
}

/**
 * The properties of the features, their points if all are numbers, and their coordinate systems.
 * @param {Item[]} features
 * @param {string | undefined} system The collection's.
 */
function partsOf(features, system) {
  const rows = features.length;
  /** @type {Set<string | undefined>} */
  const systems = new Set(system === undefined ? [] : [system]);
  const [xs, ys] = [new Float64Array(rows), new Float64Array(rows)];
  /** @type {Item[]} */
  const properties = new Array(rows);
  let [areNumbers, hasPlain] = [true, false];
  for (let row = 0; row < rows; row++) {
    const feature = features[row];
    if (feature?.type !== "Feature") throw new OutgrowError("data", `row ${row}: expected a GeoJSON Feature`, { row });
    const own = feature.crs ?? feature.geometry?.crs;
    if (own) systems.add(nameOf(own));
    else if (!hasPlain) hasPlain = Boolean(systems.add(system));
    properties[row] = isObject(feature.properties) ? feature.properties : {};
    const position = positionOf(feature.geometry) ?? NOWHERE;
    areNumbers &&= typeof position[0] === "number" && typeof position[1] === "number";
    if (areNumbers) {
      xs[row] = position[0];
      ys[row] = position[1];
    }
  }
  return { properties, points: areNumbers ? [xs, ys] : undefined, systems: [...systems] };
}

/** @param {Item | null | undefined} geometry */
function positionOf(geometry) {
  if (geometry?.type === "Point") return geometry.coordinates;
  return geometry?.type === "MultiPoint" && geometry.coordinates?.length === 1 ? geometry.coordinates[0] : undefined;
}

/** @param {Item} crs The member that GeoJSON had before RFC 7946. */
function nameOf(crs) {
  const { name, code, href } = crs.properties ?? {};
  return String(name ?? code ?? href ?? crs).replace(/^\d+$/, "EPSG:$&");
}

/**
 * A column for each key that some record has.
 * @param {Item[]} records
 * @returns {Column[]}
 */
function columnsOf(records) {
  return Array.from(keysOf(records), (name) => ({
    name,
    cell: name in Object.prototype ? (row) => at(records[row], name) : (row) => records[row][name],
  }));
}

/** @param {Item[]} records */
function keysOf(records) {
  /** @type {Set<string>} */
  const all = new Set();
  /** @type {string[]} Objects mostly repeat the keys of the one before, and then nothing is hashed. */
  const recent = [];
  for (let row = 0; row < records.length; row++) {
    let place = 0;
    for (const key in records[row]) {
      if (place === recent.length || recent[place] !== key) all.add((recent[place] = key));
      place++;
    }
  }
  return all;
}

/**
 * A copy, since the caller may change theirs while a map still reads it.
 * @param {any} list
 * @returns {Item[]}
 */
function items(list) {
  if (!isObject(list) || !(Symbol.iterator in list)) {
    throw new OutgrowError("data", `"features" must be an array, not ${kindOf(list)}`);
  }
  return Array.from(/** @type {Iterable<any>} */ (list));
}

/**
 * A record may have a `type` too.
 * @param {Item | undefined} item
 */
function isFeature(item) {
  return item?.type === "Feature" && ("geometry" in item || "properties" in item);
}

/**
 * @param {unknown} value
 * @returns {value is Item}
 */
function isObject(value) {
  return typeof value === "object" && value !== null;
}

/** @param {unknown} value */
export function kindOf(value) {
  return value === null || value === undefined ? String(value) : `a value of type ${Object(value).constructor?.name ?? "Object"}`;
}
