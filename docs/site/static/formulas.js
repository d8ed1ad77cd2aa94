// Typesets the formulas, which Sphinx leaves between \( and \), or \[ and \].
/* global katex */
addEventListener("load", () => {
  for (const element of document.querySelectorAll(".math")) {
    const formula = element.textContent.trim().slice(2, -2);
    katex.render(
        formula, /** @type {HTMLElement} */ (element), {displayMode: element.tagName === "DIV"});
  }
});
