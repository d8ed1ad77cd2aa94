// Calls into the C interface: arguments go in, results come out, and nothing stays allocated.
import createCore from "built/core.js";
import binary from "built/core.wasm";

/** @typedef {import("./types").Core} Core */

/** The names of the errors, by C's status. */
const errorNames = ["", "InputError", "NoDesignError", "StoppedError", "MemoryError", "Error"];

/**
 * @param {string} name
 * @param {string} message
 */
export function namedError(name, message) { return Object.assign(new Error(message), {name}); }

/** @returns {Promise<Core>} */
export function loadCore() {
  // Qhull remarks on flat sets.
  return createCore({wasmBinary: binary, printErr: () => {}});
}

/** One call, which owns whatever it has put into the module's memory. */
export class Call {
  /** @param {Core} core */
  constructor(core) {
    this.core = core;
    /** @type {(() => void)[]} */
    this.cleanUps = [];
  }

  /**
   * @template T
   * @param {Core} core
   * @param {(call: Call) => T} work
   */
  static run(core, work) {
    const call = new Call(core);
    try {
      return work(call);
    } finally {
      for (const cleanUp of call.cleanUps.reverse()) cleanUp();
    }
  }

  /** @param {() => void} cleanUp */
  defer(cleanUp) { this.cleanUps.push(cleanUp); }

  /**
   * The address of a copy, which a zero byte follows.
   * @param {ArrayBufferView} view
   */
  copy(view) {
    const size = view.byteLength, address = size < 2 ** 31 ? this.core._malloc(size + 1) : 0;
    if (address === 0) throw namedError("MemoryError", "out of memory");
    this.defer(() => this.core._free(address));
    this.core.HEAPU8.set(new Uint8Array(view.buffer, view.byteOffset, size), address);
    this.core.HEAPU8[address + size] = 0;
    return address;
  }

  /** @param {string} text */
  string(text) { return this.copy(new TextEncoder().encode(text)); }

  /** @param {number} status */
  check(status) {
    if (status === 0) return;
    throw namedError(errorNames[status], this.core.UTF8ToString(this.core._tdesign_last_error()));
  }

  /**
   * The handle that `make` stores at the address that it is given.
   * @param {(address: number) => number} make
   * @param {(handle: number) => void} free
   */
  handle(make, free) {
    const address = this.copy(new Uint32Array(1)), status = make(address);
    const handle = this.word(address);
    this.defer(() => free(handle));
    this.check(status);
    return handle;
  }

  /** @param {number} address */
  word(address) { return this.core.HEAPU32[address / 4]; }

  /**
   * @param {number} address
   * @param {number} count
   */
  doubles(address, count) { return this.core.HEAPF64.slice(address / 8, address / 8 + count); }
}
