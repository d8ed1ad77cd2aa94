// The module in a worker, which starts when it is first needed.

/** @typedef {import("../module/types").Progress} Progress */
/**
 * @typedef {{resolve: (result: any) => void, reject: (error: Error) => void, show: (state:
 * Progress) => void}} Waiting
 */

/** After any other error the module is not trusted again. */
const orderlyErrors = ["InputError", "NoDesignError"];

let workerAddress = "";

export class Engine {
  constructor() {
    /** @type {Worker | null} */
    this.worker = null;
    /** @type {Map<number, Waiting>} */
    this.waiting = new Map();
    this.calls = 0;
  }

  /**
   * @param {string} name A function of the module.
   * @param {unknown[]} values Its arguments but the last.
   * @param {object} options
   * @param {Waiting["show"]} show
   * @returns {Promise<any>}
   */
  call(name, values, options, show = () => {}) {
    return new Promise((resolve, reject) => {
      this.worker = this.worker || this.start();
      this.waiting.set(++this.calls, {resolve, reject, show});
      this.worker.postMessage({id: this.calls, name, values, options});
    });
  }

  /** Ends every call at once, whatever it is doing. */
  stop(reason = Object.assign(new Error("Stopped."), {name: "StoppedError"})) {
    if (this.worker) this.worker.terminate();
    this.worker = null;
    for (const {reject} of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  start() {
    workerAddress = workerAddress ||
        URL.createObjectURL(new Blob([`(${tdesignWorker})()`], {type: "text/javascript"}));
    const worker = new Worker(workerAddress);
    worker.onerror = () =>
        this.stop(Object.assign(new Error("the solver did not start"), {name: "CompileError"}));
    worker.onmessage = ({data: {id, progress, result, error}}) => {
      const waiting = this.waiting.get(id);
      if (!waiting) return;
      if (progress) return waiting.show(progress);
      const failure = error && Object.assign(new Error(), error);
      if (failure && !orderlyErrors.includes(failure.name)) return this.stop(failure);
      this.waiting.delete(id);
      return failure ? waiting.reject(failure) : waiting.resolve(result);
    };
    return worker;
  }
}
