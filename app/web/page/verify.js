// Verify: a dropped file or pasted numbers.
import {part} from "./dom.js";
import {columnChoices, Job} from "./job.js";
import {flags, LimitError, limits, shellWord, wholeNumber} from "./request.js";

const chooser = part(document, "#file", HTMLInputElement),
      pasted = part(document, "#pasted", HTMLTextAreaElement);
const invitation = "Drop a file or paste numbers: text, CSV, .npy, JSON, source code or a mesh.";

/** @returns {File | undefined} */
function input() {
  if (pasted.value.trim() !== "") return new File([pasted.value], "pasted.txt");
  return chooser.files ? chooser.files[0] : undefined;
}

/** @param {import("./job.js").Values} values */
function command(values) {
  const {name} = input() || {name: "FILE"};
  return `tdesign verify ${shellWord(name.startsWith("-") ? `./${name}` : name)}` + flags({
           "-t": values.degree,
           "--columns": values.columns,
           "--dataset": values.dataset,
           "--expand": values.expand,
           "--tol": values.tolerance,
           "--normalise": "normalise" in values,
           "--skip-empty": "skip_empty" in values,
           "--axes": "axes" in values,
           "--weighted": "weighted" in values,
           "--equal-weights": "equal_weights" in values,
         });
}

/** @type {import("./job.js").Task["run"]} */
async function run(values, call) {
  const file = input();
  if (!file) return invitation;
  const {name} = file;
  if (file.size > limits.bytes)
    throw new LimitError(`${name} is larger than this page's limit of ${limits.bytes / 1e6} MB.`);
  const reading = {
    name,
    columns: values.columns || null,
    dataset: values.dataset || null,
    expand: values.expand.trim() || null,
    normalise: "normalise" in values,
    skip_empty: "skip_empty" in values,
    axes: "axes" in values,
    weighted: "weighted" in values,
    equal_weights: "equal_weights" in values,
  };
  const degree = values.degree ? wholeNumber(values.degree, "The degree", 1, limits.degree) : null;
  const contents = await file.arrayBuffer().catch(() => {
    throw new Error(`${name} cannot be read: it is a folder, or has changed since it was chosen.`);
  });
  const design = await call(
      "verifyFile", [contents],
      {...reading, degree, tolerance: values.tolerance ? Number(values.tolerance) : null});
  return {
    design,
    facts: [["File", name, `read as ${design.reading}`]],
    file: {name, contents, reading}
  };
}

/** @param {DragEvent} event */
const hasFiles = event => event.dataTransfer !== null && event.dataTransfer.types.includes("Files");

/** @param {() => void} reveal Brings this job to the front. */
export function verifyJob(reveal) {
  const job = new Job("verify", {command, run});
  job.result.hide(invitation);
  for (const [value, text] of columnChoices)
    part(job.form, "[name=columns]", HTMLSelectElement).add(new Option(text, value));

  const takeFile = () => {
    pasted.value = "";
    job.run();
  };
  chooser.addEventListener("change", takeFile);
  pasted.addEventListener("input", event => {
    chooser.value = "";
    if (event instanceof InputEvent && event.inputType === "insertFromPaste") job.run();
  });
  addEventListener("dragover", event => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    job.section.classList.add("dragging");
  });
  addEventListener("dragleave", () => job.section.classList.remove("dragging"));
  addEventListener("drop", event => {
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    job.section.classList.remove("dragging");
    chooser.files = event.dataTransfer.files;
    reveal();
    takeFile();
  });
  return job;
}
