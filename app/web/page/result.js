// Shows a verified set. The verdict and the notes are the lines of the command's own report.
import {Globe} from "../../../designs/io/plot/globe.js";

import {chart} from "./chart.js";
import {element, grouped, part} from "./dom.js";

/** @typedef {import("../module/types").Design} Design */
/** @typedef {[name: string, value: string, remark?: string]} Fact */

/** @type {Record<string, string>} */
const tones = {
  design: "good",

  approximate: "middling"
};

/** The report's lines that a reader should not miss. */
const noteLine = /^ {2}(advice|duplicates|shell|symmetry .* alone|digits .* explains) /;

/**
 * @param {Design} design
 * @returns {Fact[]}
 */
function factsOf(design) {
  const {weighted, mesh_ratio, degree, residual, verdict} = design;
  /** @type {(Fact | false | null)[]} */
  const facts = [
    [
      "Degree", String(degree),
      verdict === "design" && !weighted && degree > 1 ? `Ambisonics up to order ${degree >> 1}` : ""
    ],
    ["Residual", residual.toExponential(1), residual < 1e-12 ? "rounding only" : ""],
    mesh_ratio !== null && ["Mesh ratio", mesh_ratio.toFixed(2), "lower is more even"],
    weighted &&
        ["Weights", `${weighted.min.toFixed(2)} to ${weighted.max.toFixed(2)}`, "of their mean"],
  ];
  return facts.flatMap(fact => fact ? [fact] : []);
}

export class Result {
  /** @param {HTMLElement} output */
  constructor(output) {
    this.status = part(output, ".status", HTMLElement);
    this.box = part(output, ".result", HTMLElement);
    this.globe = new Globe(part(output, "canvas", HTMLCanvasElement));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.globe.draw());
  }

  /** @param {string} words What stands in its place. */
  hide(words = "") {
    this.box.hidden = true;
    this.status.textContent = words;
  }

  /**
   * @param {Design} design
   * @param {Fact[]} more
   */
  show(design, more) {
    const {box} = this, lines = design.text.split("\n");
    const headline = element("h2", lines[0]);
    headline.className = tones[design.verdict] || "bad";
    this.status.replaceChildren(headline);

    /** @type {Fact[]} */
    const facts = [["Points", grouped(design.points)], ...more, ...factsOf(design)];
    part(box, "dl", HTMLElement)
        .replaceChildren(...facts.flatMap(
            ([name, value, remark]) =>
                [element("dt", name), element("dd", value, " ", element("small", remark || ""))]));

    const notes =
        lines.filter(line => noteLine.test(line)).map(line => line.trim().replace(/ +/, ": "));
    part(box, ".notes", HTMLElement)
        .replaceChildren(...[...design.warnings, ...notes].map(note => element("li", note)));

    const figure = part(box, ".chart", HTMLElement);
    figure.replaceChildren(
        part(figure, "figcaption", HTMLElement),
        chart(design.residual_by_degree, design.tolerance));
    part(box, "pre", HTMLElement).textContent = design.text;
    for (const remarks of box.querySelectorAll(".remarks")) remarks.textContent = "";
    box.hidden = false;
    const mean = 4 * Math.PI / design.points;
    this.globe.show(
        design.xyz, 1, design.weighted ? design.weights.map(weight => weight / mean) : []);
  }
}
