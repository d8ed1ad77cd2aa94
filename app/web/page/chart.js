// The residual by degree, as bars on a logarithmic scale.
import {svgElement} from "./dom.js";

const decades = 18;

/** @param {number} value */
const depth = value => 100 * Math.min(1, Math.max(0, -Math.log10(value) / decades));

/**
 * @param {number[]} residuals From degree 1.
 * @param {number} tolerance
 */
export function chart(residuals, tolerance) {
  const count = residuals.length, missed = residuals.findIndex(residual => residual > tolerance);
  const label = missed < 0 ? "No degree is above the tolerance" :
                             `Degree ${missed + 1} is the first above the tolerance`;
  const svg = svgElement("svg", {role: "img", "aria-label": label});
  for (let power = 0; power <= decades; power += 6) {
    const y = `${depth(10 ** -power)}%`;
    svg.append(
        svgElement("line", {x2: "100%", y1: y, y2: y}),
        svgElement(
            "text", {x: -6, y, dy: 4, "text-anchor": "end"}, power > 0 ? `1e-${power}` : "1"));
  }
  const width = 100 / count, gap = count > 150 ? 0 : 0.15 * width;
  const step = [1, 2, 5, 10, 20, 50, 100, 200].find(each => count / each <= 10) || 500;
  residuals.forEach((residual, k) => {
    const top = Math.min(99, depth(residual));
    const bar = svgElement("rect", {
      x: `${k * width + gap}%`,
      y: `${top}%`,
      width: `${width - 2 * gap}%`,
      height: `${100 - top}%`,
      class: residual > tolerance ? "missed" : "met",
    });
    bar.append(svgElement("title", {}, `degree ${k + 1}: ${residual.toExponential(1)}`));
    svg.append(bar);
    if ((k + 1) % step === 0)
      svg.append(svgElement(
          "text", {x: `${(k + 0.5) * width}%`, y: "100%", dy: 15, "text-anchor": "middle"},
          String(k + 1)));
  });
  const y = `${depth(tolerance)}%`;
  svg.append(
      svgElement("line", {x2: "100%", y1: y, y2: y, class: "tolerance"}),
      svgElement("text", {x: 4, y, dy: -4}, "tolerance"));
  return svg;
}
