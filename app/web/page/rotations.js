// Rotations: a set for averages over orientations. It has no points to show, only a size and a
// file.
import {rotationEntries} from "../module/entries.js";

import {keepAddress, valuesOf} from "./address.js";
import {grouped, part, runScript, save} from "./dom.js";
import {Engine} from "./engine.js";
import {errorText} from "./job.js";
import {flags, wholeNumber} from "./request.js";

export class RotationsJob {
  constructor() {
    this.section = part(document, "#rotations", HTMLElement);
    this.engine = new Engine();
    this.runs = 0;
    this.address = "";
    this.section.addEventListener("input", () => this.run());
    this.section.addEventListener("submit", event => {
      event.preventDefault();
      this.run(true);
    });
  }

  describe() {
    const {degree, weighted, symmetry, form, format} = valuesOf(this.section);
    const options = {
      "--rotations": form,
      "-t": degree,
      "--weighted": Boolean(weighted),
      "--symmetry": symmetry,
      "-o": `rotations.${format}`
    };
    part(this.section, ".command code", HTMLElement).textContent =
        `tdesign catalogue${flags(options)}`;
  }

  /** A later run takes the place of an earlier one. */
  async run(download = false) {
    const own = ++this.runs, values = valuesOf(this.section);
    this.describe();
    this.address = keepAddress(this.section, values);
    let finding = "", failure = "";
    try {
      const degree = wholeNumber(values.degree, "Degree t"), weighted = Boolean(values.weighted);
      const request = {degree, weighted, symmetry: values.symmetry.trim() || null};
      const entries = await rotationEntries(degree, weighted, runScript);
      const count = await this.engine.call("countRotations", [entries], request);
      finding = `${grouped(count)} rotation${count === 1 ? "" : "s"}, exact up to degree ${degree}`;
      if (download) {
        const name = `rotations_t${degree}_n${count}.${values.format}`;
        const file = await this.engine.call(
            "writeRotations", [entries, name], {...request, form: values.form});
        save(file.bytes, name);
      }
    } catch (error) {
      failure = errorText(/** @type {Error} */ (error));
    }
    if (own !== this.runs) return;
    part(this.section, ".status", HTMLElement).textContent = failure ? "" : finding;
    Object.assign(
        part(this.section, ".error", HTMLElement), {textContent: failure, hidden: !failure});
  }
}
