// A job's controls as the part of the address after "#", which no server sees.
import {part} from "./dom.js";

/** @param {Element} section */
function controlsOf(section) {
  return /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ (
      Array.from(section.querySelectorAll("[name]")));
}

/** @param {Element} control */
const isTicked = control => control.matches("[type=checkbox], [type=radio]");

/** @param {HTMLInputElement | HTMLSelectElement} control */
const defaultOf = control =>
    control instanceof HTMLSelectElement ? control.options[0].value : control.defaultValue;

/**
 * The values by name. A box that is not ticked has none.
 * @param {Element} section
 * @returns {Record<string, string>}
 */
export function valuesOf(section) {
  const set =
      controlsOf(section).filter(control => !isTicked(control) || control.matches(":checked"));
  return Object.fromEntries(set.map(
      control =>
          [control.name,
           control.validity.badInput ? "NaN" :
               control.disabled      ? "" :
                                       control.value]));
}

/**
 * Puts a job's request into its link, and into the address bar if the job is shown.
 * @param {HTMLElement} section
 * @param {Record<string, string>} values
 */
export function keepAddress(section, values) {
  const given = Object.entries(values).filter(pair => pair[1] !== "");
  const address = `#${section.id}?${new URLSearchParams(given)}`;
  part(document, `nav a[href^="#${section.id}"]`, HTMLAnchorElement).href = address;
  if (!section.hidden) history.replaceState(null, "", address);
  return address;
}

/**
 * A list gains a choice that it lacks, so that the module, not the page, judges it.
 * @param {Element} section
 * @param {string} query
 */
export function fill(section, query) {
  const given = new URLSearchParams(query);
  for (const control of controlsOf(section)) {
    const value = given.get(control.name);
    if (control instanceof HTMLInputElement && isTicked(control)) {
      control.checked = value === null ? control.defaultChecked :
          control.type === "radio"     ? value === control.value :
                                         !["0", "false", "off"].includes(value);
      continue;
    }
    if (control instanceof HTMLSelectElement && value &&
        !Array.from(control.options).some(o => o.value === value))
      control.add(new Option(value));
    control.value = value === null ? defaultOf(control) : value;
  }
}
