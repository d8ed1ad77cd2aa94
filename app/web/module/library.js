// The functions of tdesign.mjs that need no other file.
import {Call} from "./boundary.js";
import {checkedDegree, checkedOrder, numbers, optionsHandle, wrongValue} from "./options.js";

/** @typedef {import("./types").Core} Core */
/** @typedef {import("./types").Design} Design */
/** @typedef {import("./types").Options} Options */
/** @typedef {Options & {degree?: number | null}} Request */

/**
 * The three arguments by which C takes points.
 * @param {Call} call
 * @param {ArrayLike<number>} xyz
 * @param {ArrayLike<number> | null | undefined} weights
 */
function pointArguments(call, xyz, weights) {
  const coordinates = numbers("xyz", xyz), count = coordinates.length / 3;
  if (count % 1 !== 0) throw wrongValue("the length of xyz", "a multiple of 3", coordinates.length);
  if (weights && numbers("weights", weights).length !== count)
    throw wrongValue("the length of weights", String(count), weights.length);
  return [call.copy(coordinates), weights ? call.copy(numbers("weights", weights)) : 0, count];
}

/**
 * The three by which it takes a file.
 * @param {Call} call
 * @param {Uint8Array | ArrayBuffer | string} contents
 * @param {string} name
 */
function fileArguments(call, contents, name) {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) :
      contents instanceof ArrayBuffer        ? new Uint8Array(contents) :
                                               contents;
  if (!ArrayBuffer.isView(bytes)) throw wrongValue("a file's contents", "bytes or a string", bytes);
  return [call.copy(bytes), bytes.byteLength, call.string(name)];
}

/**
 * Only a report can say that a set's weights are no part of it.
 * @param {Pick<Design, "weights" | "weighted">} design
 */
const weightsOf = design => design.weighted === null ? null : design.weights;

/** @param {number | null | undefined} degree */
const degreeOrZero = degree => degree === undefined || degree === null ? 0 : checkedDegree(degree);

/** @param {Core} core */
export function library(core) {
  /**
   * @param {(call: Call, options: number, address: number) => number} make
   * @param {Options} options
   * @returns {Design}
   */
  const makeSet = (make, options) => Call.run(core, call => {
    const handle = optionsHandle(call, options);
    const set = call.handle(address => make(call, handle, address), core._tdesign_free);
    const count = core._tdesign_size(set);
    return {
      ...JSON.parse(core.UTF8ToString(core._tdesign_json(set))),
      xyz: call.doubles(core._tdesign_points(set), 3 * count),
      weights: call.doubles(core._tdesign_weights(set), count),
      text: core.UTF8ToString(core._tdesign_report(set)),
    };
  });

  /**
   * @param {(call: Call, options: number, address: number) => number} make
   * @param {Options} options
   * @returns {import("./types").Written}
   */
  const makeFile = (make, options) => Call.run(core, call => {
    const handle = optionsHandle(call, options);
    const file = call.handle(address => make(call, handle, address), core._tdesign_file_free);
    const start = call.word(file), warnings = [];
    for (let at = call.word(file + 8); call.word(at) !== 0; at += 4)
      warnings.push(core.UTF8ToString(call.word(at)));
    return {bytes: core.HEAPU8.slice(start, start + call.word(file + 4)), warnings};
  });

  return {
    version: core.UTF8ToString(core._tdesign_version()),

    /** In bytes. What is reserved never shrinks. */
    memory: () => ({reserved: core.HEAPU8.length, used: core._tdesign_bytes_in_use()}),

    /** @param {Request} request */
    generate: ({degree, ...options} = {}) => makeSet(
        (_, handle, set) => core._tdesign_generate(checkedDegree(degree), handle, set), options),

    /**
     * @param {ArrayLike<number>} xyz
     * @param {Request & {weights?: ArrayLike<number>}} request
     */
    verify: (xyz, {degree, weights, ...options} = {}) => makeSet(
        (call, handle, set) => core._tdesign_verify(
            ...pointArguments(call, xyz, weights), degreeOrZero(degree), handle, set),
        options),

    /**
     * @param {Uint8Array | ArrayBuffer | string} contents
     * @param {Request & {name?: string}} request
     */
    verifyFile: (contents, {degree, name = "the file", ...options} = {}) => makeSet(
        (call, handle, set) => core._tdesign_verify_file(
            ...fileArguments(call, contents, name), degreeOrZero(degree), handle, set),
        options),

    /**
     * @param {Pick<Design, "xyz" | "weights" | "weighted"> & {shells?: unknown[]}} design
     * @param {string} newName
     * @param {Options} options
     */
    write: (design, newName, options = {}) => {
      const file = makeFile(
          (call, handle, address) => core._tdesign_write(
              ...pointArguments(call, design.xyz, weightsOf(design)), call.string(newName), handle,
              address),
          options);
      if (design.shells && design.shells.length > 0)
        file.warnings.push("the shells' b-values or labels are not written; convert() keeps them");
      return file;
    },

    /**
     * @param {Uint8Array | ArrayBuffer | string} contents
     * @param {string} newName
     * @param {Options & {name?: string}} options
     */
    convert: (contents, newName, {name = "the file", ...options} = {}) => makeFile(
        (call, handle, file) => core._tdesign_convert(
            ...fileArguments(call, contents, name), call.string(newName), handle, file),
        options),

    /**
     * @param {Pick<Design, "xyz" | "weights" | "weighted">} design
     * @param {string} newName
     * @param {Options & {order?: number}} options
     */
    writeHarmonics: (design, newName, {order, ...options} = {}) => makeFile(
        (call, handle, file) => core._tdesign_write_harmonics(
            ...pointArguments(call, design.xyz, weightsOf(design)), checkedOrder(order),
            call.string(newName), handle, file),
        options),

    /**
     * Expands and verifies the text of a catalogue's entry.
     * @param {string} text
     * @param {Request} request
     */
    expandEntry: (text, {degree, ...options}) => makeSet(
        (call, handle, set) => {
          core._tdesign_load_entries(call.string(text));
          return core._tdesign_catalogue(checkedDegree(degree), handle, set);
        },
        options),

    /**
     * The size of a set of rotations. `entries` are those that rotationEntries() gives.
     * @param {string} entries
     * @param {Request} request
     * @returns {number}
     */
    countRotations: (entries, {degree, ...options}) => Call.run(
        core,
        call => {
          core._tdesign_load_entries(call.string(entries));
          const handle = optionsHandle(call, options);
          return call.handle(
              count => core._tdesign_count_rotations(checkedDegree(degree), handle, count),
              () => {});
        }),

    /**
     * @param {string} entries
     * @param {string} newName
     * @param {Request & {form?: string}} request
     */
    writeRotations: (entries, newName, {degree, form = "zyz", ...options}) => makeFile(
        (call, handle, file) => {
          core._tdesign_load_entries(call.string(entries));
          return core._tdesign_write_rotations(
              checkedDegree(degree), call.string(String(form)), call.string(newName), handle, file);
        },
        options),
  };
}
