// Find: an entry of a catalogue.
import {entriesOf, entryText} from "../module/entries.js";

import {grouped, part, runScript} from "./dom.js";
import {Job} from "./job.js";
import {flags, LimitError, outputFlags, wholeNumber} from "./request.js";

/** @typedef {import("./job.js").Values} Values */

/** @type {Record<string, string>} */
const labels = {
  degree: "Degree t",
  order: "Ambisonics order",
  points: "Largest number of points"
};

/** @param {Values} values */
const degreeOf = ({by, value}) => Number(value) * (by === "order" ? 2 : 1);

/** @param {Values} values */
function entryFor(values) {
  const entries = entriesOf(values.kind);
  return values.by === "points" ?
      entries.filter(entry => entry.points <= Number(values.value)).pop() :
      entries.find(entry => entry.degree >= degreeOf(values));
}

/** @param {Values} values */
function command(values) {
  const entry = entryFor(values), weighted = values.kind !== "designs",
        beyond = !entry && values.by !== "points";
  const options = {
    "-t": String(entry ? entry.degree : beyond && degreeOf(values) || 1),
    "-N": beyond && "fewest",
    "--weighted": weighted,
    "--symmetry": values.kind && values.kind.split("/")[1]
  };
  return `tdesign ${beyond ? "generate" : "catalogue"}${flags(options)}${
      outputFlags(values, weighted)}`;
}

/** @type {import("./job.js").Task["run"]} */
async function run(values, call) {
  part(document, "#value-label", HTMLElement).textContent = labels[values.by] || "Number";
  const entries = entriesOf(values.kind), last = entries[entries.length - 1];
  if (!last || !(values.by in labels)) return "Choose how to find a set, and its weights.";
  if (values.value === "") return "Type a number.";
  wholeNumber(values.value, labels[values.by], values.by === "points" ? entries[0].points : 1);
  const entry = entryFor(values);
  if (!entry)
    throw new LimitError(`The catalogue ends at degree ${last.degree}, or order ${
        last.degree >> 1}; Generate goes further.`);
  const design = await call(
      "expandEntry", [await entryText(entry, runScript)],
      {degree: entry.degree, weighted: values.kind !== "designs", sigma: "skip"});
  if (entry === last && values.by === "points" && Number(values.value) > entry.points)
    design.warnings.push("this is the catalogue's largest set; Generate makes larger ones");

  const saved = entry.published - entry.points;
  const comparison =
      saved === 0 ? "the same" : `ours has ${Math.abs(saved)} ${saved > 0 ? "fewer" : "more"}`;
  /** @type {import("./result.js").Fact[]} */
  const facts = [["Published", grouped(entry.published), `${entry.table}; ${comparison}`]];
  if (entry.lebedev && entry.lebedev !== entry.published)
    facts.push(["Lebedev", grouped(entry.lebedev)]);
  facts.push(design.proved ? ["Proof", "Yes", "an exact one lies within 1e-9"] : ["Proof", "None"]);
  return {design, facts};
}

export function findJob() {
  const job = new Job("find", {command, run});
  job.form.addEventListener("input", () => job.run());
  return job;
}
