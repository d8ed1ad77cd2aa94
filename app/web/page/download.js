// Which function of the module writes a download, from what, and under which name.
import {limits, wholeNumber} from "./request.js";

/**
 * @param {import("./job.js").Outcome} outcome
 * @param {import("./job.js").Values} values
 * @param {string} matrix "to_grid" or "from_grid", or empty for the points.
 */
export function requestFor({design, file}, {format, as, order, convention, smoothing}, matrix) {
  const {degree} = design;
  const stem = file ? file.name.replace(/(.)\.[^.]*$/, "$1") :
                      `${design.weighted ? "rule" : "design"}_t${degree}_n${design.points}`;
  if (matrix) {
    const inverse = matrix === "from_grid";
    const chosen = order ? wholeNumber(order, "The order", 0) : Math.min(degree >> 1, limits.order);
    return {
      name: `${stem}_${matrix}_L${chosen}.${format}`,
      call: "writeHarmonics",
      source: design,
      options: {
        order: chosen,
        convention: convention || null,
        inverse,
        smoothing: inverse && smoothing ? Number(smoothing) : null
      }
    };
  }
  const name = `${stem}.${format}`, options = {as: as || null};
  return file ?
      {name, call: "convert", source: file.contents, options: {...file.reading, ...options}} :
      {name, call: "write", source: design, options};
}
