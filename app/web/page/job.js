// What the jobs that show points share: a form, a worker, progress, errors, the result and its
// download.
import {keepAddress, valuesOf} from "./address.js";
import {grouped, part, save} from "./dom.js";
import {requestFor} from "./download.js";
import {Engine} from "./engine.js";
import {LimitError} from "./request.js";
import {Result} from "./result.js";

/** @typedef {import("../module/types").Design} Design */
/** @typedef {Record<string, string>} Values */
/** @typedef {(name: string, values: unknown[], options: object) => Promise<any>} Caller */

/**
 * @typedef {object} Outcome
 * @property {Design} design
 * @property {import("./result.js").Fact[]} facts
 * @property {{name: string, contents: ArrayBuffer, reading: object}} [file] What it was read from.
 */

/**
 * @typedef {object} Task
 * @property {(values: Values) => string} command
 * @property {(values: Values, call: Caller) => Promise<Outcome | string>} run Text says what is
 * missing.
 */

export const columnChoices = [
  ["xyz", "x, y, z"],
  ...["azimuth-elevation", "elevation-azimuth", "theta-phi", "phi-theta"].flatMap(
      pair => [
          [`${pair}-deg`, `${pair.replace("-", ", ")} (°)`],
          [`${pair}-rad`, `${pair.replace("-", ", ")} (rad)`]]),
];

/** @type {Record<string, string>} */
const stages = {
  start: "Placing the points",
  solve: "Solving",
  spread: "Evening out",
  search: "Searching",
  verify: "Checking"
};

/** @param {import("../module/types").Progress} state */
function progressText({stage, points, iteration, residual, seconds}) {
  const words = [
    stages[stage] || stage,
    points > 0 && `${grouped(points)} points`,
    iteration > 0 && `${stage === "search" ? "attempt" : "step"} ${iteration}`,
    residual >= 0 && `residual ${residual.toExponential(0)}`,
    `${seconds.toFixed(0)} s`,
  ];
  return words.filter(Boolean).join(" · ");
}

/** @param {Error} error */
export function errorText(error) {
  const instead = "Use the command below instead.";
  if (error instanceof LimitError) return `${error.message} ${instead}`;
  if (error.name === "MemoryError")
    return `This page has at most 2 GB of memory: ${error.message}. ${instead}`;
  if (["CompileError", "ReferenceError"].includes(error.name))
    return `The solver needs Chrome 97, Firefox 102, Safari 16.4 or later. ${instead}`;
  const [before, rest] = error.message.split("this build has no ");
  return rest ? `${before}this page takes no ${rest.split(";")[0]} files. ${instead}` :
                error.message;
}

export class Job {
  /**
   * @param {string} id Of its section.
   * @param {Task} task
   */
  constructor(id, task) {
    this.task = task;
    const section = this.section = part(document, `#${id}`, HTMLElement);
    section.append(part(document, "#output", HTMLTemplateElement).content.cloneNode(true));
    this.form = part(section, "form", HTMLFormElement);
    this.result = new Result(section);
    this.engine = new Engine();
    this.runs = 0;
    this.address = "";
    /** @type {{values: Values, outcome: Outcome} | null} */
    this.shown = null;

    for (const [value, text] of columnChoices)
      part(section, "[name=as]", HTMLSelectElement).add(new Option(text, value));
    this.form.addEventListener("submit", event => {
      event.preventDefault();
      this.run().then(() => this.result.status.scrollIntoView({block: "nearest"}));
    });
    for (const stop of section.querySelectorAll(".stop"))
      stop.addEventListener("click", () => this.engine.stop());
    section.addEventListener("input", () => this.describe());
    for (const box of section.querySelectorAll(".download"))
      box.addEventListener("input", () => this.keepAddress());
    for (const button of section.querySelectorAll(".download button"))
      button.addEventListener(
          "click", () => this.download(/** @type {HTMLButtonElement} */ (button)));
  }

  /**
   * The values of the request that the result answers, if there is one, and of the download.
   * @returns {Values}
   */
  values() {
    const now = valuesOf(this.section), {format, as, order, convention, smoothing} = now;
    return this.shown ? {...this.shown.values, format, as, order, convention, smoothing} : now;
  }

  describe() {
    // A layout always has azimuth and elevation.
    const columns = part(this.section, "[name=as]", HTMLSelectElement);
    columns.disabled = valuesOf(this.section).format === "json";
    if (columns.disabled) columns.value = "azimuth-elevation-deg";
    part(this.section, ".command code", HTMLElement).textContent = this.task.command(this.values());
  }

  keepAddress() {
    this.describe();
    this.address = keepAddress(this.section, this.values());
  }

  /** @param {string | null} progress Null when idle. */
  setBusy(progress) {
    const line = part(this.section, ".progress", HTMLElement);
    line.hidden = progress === null;
    part(line, "span", HTMLElement).textContent = progress;
    for (const stop of this.section.querySelectorAll("button.stop")) {
      if (progress === null && document.activeElement === stop)
        part(this.form, ".main", HTMLElement).focus();
      stop.toggleAttribute("disabled", progress === null);
    }
  }

  /** @param {string} text */
  setError(text) {
    Object.assign(
        part(this.section, ".error", HTMLElement), {textContent: text, hidden: text === ""});
  }

  /** A later run takes the place of an earlier one. */
  async run() {
    const own = ++this.runs, isLatest = () => own === this.runs;
    const lengthy = this.section.querySelector(".stop") !== null;
    if (lengthy && this.engine.waiting.size > 0) this.engine.stop();
    this.shown = null;
    this.keepAddress();
    this.setError("");
    if (lengthy) this.result.hide();
    if (this.result.box.hidden) this.setBusy("Starting");
    const values = this.values();
    try {
      const outcome = await this.task.run(
          values, (name, given, options) => this.engine.call(name, given, options, state => {
            if (isLatest() && lengthy) this.setBusy(progressText(state));
          }));
      if (!isLatest()) return;
      if (typeof outcome === "string") return this.result.hide(outcome);
      this.shown = {values, outcome};
      this.result.show(outcome.design, outcome.facts);
    } catch (caught) {
      if (!isLatest()) return;
      const error = /** @type {Error} */ (caught), stopped = error.name === "StoppedError";
      this.result.hide(stopped ? error.message : "");
      if (!stopped) this.setError(errorText(error));
    } finally {
      if (isLatest()) this.setBusy(null);
    }
  }

  /** @param {HTMLButtonElement} button Its value names a matrix, or is empty for the points. */
  async download(button) {
    if (!this.shown) return;
    const remarks = part(button.parentElement || this.section, ".remarks", HTMLElement);
    try {
      const {name, call, source, options} =
          requestFor(this.shown.outcome, this.values(), button.value);
      /** @type {import("../module/types").Written} */
      const {bytes, warnings} = await this.engine.call(call, [source, name], options);
      save(bytes, name);
      remarks.textContent = warnings.map(warning => `Note: ${warning}.`).join(" ");
    } catch (error) {
      remarks.textContent = errorText(/** @type {Error} */ (error));
    }
  }
}
