// From an object of options to C's tdesign_options.
import {namedError} from "./boundary.js";

/** @typedef {import("./boundary.js").Call} Call */
/** @typedef {import("./types").Options} Options */

/**
 * @param {string} name
 * @param {string} wanted
 * @param {unknown} value
 */
export function wrongValue(name, wanted, value) {
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  return namedError("InputError", `${name} must be ${wanted}, not ${shown.slice(0, 60)}`);
}

/**
 * @param {string} name
 * @param {ArrayLike<number>} values
 */
export function numbers(name, values) {
  if (values instanceof Float64Array) return values;
  const listed = Array.isArray(values) || ArrayBuffer.isView(values);
  if (listed && Array.from(values).every(value => typeof value === "number"))
    return Float64Array.from(values);
  throw namedError("InputError", `${name} must be a flat array of numbers`);
}

/**
 * @param {unknown} degree
 * @returns {number}
 */
export function checkedDegree(degree) {
  if (typeof degree === "number" && degree === (degree | 0) && degree > 0) return degree;
  throw wrongValue("degree", "a whole number from 1 to 10000", degree);
}

/**
 * @param {unknown} order
 * @returns {number}
 */
export function checkedOrder(order) {
  if (typeof order === "number" && order === (order | 0) && order >= 0) return order;
  throw wrongValue("order", "a whole number, 0 or more", order);
}

/**
 * @param {Call} call
 * @param {number} handle
 * @param {string} name
 * @param {unknown} value
 * @returns {number} C's status.
 */
function setOption(call, handle, name, value) {
  const core = call.core, key = call.string(name);
  if ((name === "count" || name === "points") && value === "fewest")
    return core._tdesign_option_integer(handle, call.string("fewest"), BigInt(1));
  const kind = core.UTF8ToString(core._tdesign_option_kind(key));
  if (kind === "integer") {
    if (!Number.isSafeInteger(value)) throw wrongValue(name, "a whole number", value);
    return core._tdesign_option_integer(handle, key, BigInt(Number(value)));
  }
  if (kind === "flag") {
    if (typeof value !== "boolean") throw wrongValue(name, "true or false", value);
    return core._tdesign_option_integer(handle, key, BigInt(value));
  }
  if (kind === "real") {
    if (typeof value !== "number") throw wrongValue(name, "a number", value);
    return core._tdesign_option_real(handle, key, value);
  }
  if (kind === "points" || kind === "numbers") {
    const values = numbers(name, /** @type {ArrayLike<number>} */ (value));
    if (kind === "numbers")
      return core._tdesign_option_numbers(handle, key, call.copy(values), values.length);
    if (values.length % 3 !== 0)
      throw wrongValue(`the length of ${name}`, "a multiple of 3", values.length);
    return core._tdesign_option_points(handle, key, call.copy(values), values.length / 3);
  }
  if (kind !== "text") throw namedError("InputError", `there is no option "${name}"`);
  if (typeof value !== "string") throw wrongValue(name, "a string", value);
  return core._tdesign_option_text(handle, key, call.string(value));
}

/**
 * What `progress` throws stops the run, and leaves the call in place of its result.
 * @param {Call} call
 * @param {number} handle
 * @param {NonNullable<Options["progress"]>} progress
 */
function setProgress(call, handle, progress) {
  const core = call.core;
  /** @type {unknown[]} */
  const thrown = [];
  const relay = core.addFunction((/** @type {number} */ at) => {
    // The members of a tdesign_progress.
    const fields = new DataView(core.HEAPU8.buffer, at);
    const state = {
      stage: core.UTF8ToString(fields.getUint32(0, true)),
      points: fields.getUint32(4, true),
      iteration: Number(fields.getBigInt64(8, true)),
      residual: fields.getFloat64(16, true),
      seconds: fields.getFloat64(24, true),
    };
    try {
      return Number(progress(state) === false);
    } catch (error) {
      return thrown.push(error);
    }
  }, "iii");
  call.cleanUps.unshift(() => {
    core.removeFunction(relay);
    if (thrown.length > 0) throw thrown[0];
  });
  call.check(core._tdesign_option_progress(handle, relay, 0));
}

/**
 * An option that is undefined or null keeps its default.
 * @param {Call} call
 * @param {Options} options
 */
export function optionsHandle(call, {progress, ...named}) {
  const handle = call.core._tdesign_options_new();
  call.defer(() => call.core._tdesign_options_free(handle));
  for (const [name, value] of Object.entries(named)) {
    if (value !== undefined && value !== null) call.check(setOption(call, handle, name, value));
  }
  if (progress) setProgress(call, handle, progress);
  return handle;
}
