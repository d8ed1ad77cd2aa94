// Generate: a run of the solver.
import {Job} from "./job.js";
import {flags, limits, outputFlags, wholeNumber} from "./request.js";

/** @param {import("./job.js").Values} values */
function command(values) {
  const weighted = "weighted" in values;
  const options = {
    "-t": values.degree,
    "-N": values.fewest ? "fewest" : values.count,
    "--weighted": weighted,
    "--symmetry": values.symmetry,
    "--off-mirrors": "off_mirrors" in values,
    "--seed": values.seed !== "1" && values.seed
  };
  return `tdesign generate${flags(options)}${outputFlags(values, weighted)}`;
}

/** @type {import("./job.js").Task["run"]} */
async function run({degree, count, fewest, weighted, symmetry, off_mirrors, seed}, call) {
  const design = await call("generate", [], {
    degree: wholeNumber(degree, "The degree", 1, limits.degree),
    count: fewest ? "fewest" :
        count     ? wholeNumber(count, "The number of points", 1, limits.points) :
                    null,
    weighted: Boolean(weighted),
    symmetry: symmetry.trim() || null,
    off_mirrors: Boolean(off_mirrors),
    seed: seed ? wholeNumber(seed, "The seed", 0) : null,
  });
  return {design, facts: design.symmetry === "none" ? [] : [["Symmetry", design.symmetry]]};
}

export function generateJob() {
  const job = new Job("generate", {command, run});
  job.result.hide("Choose a degree, and press Generate.");
  return job;
}
