// A job's controls as the part of the address after "#", which no server sees.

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
 * @param {string} job
 * @param {Record<string, string>} values
 */
export function addressOf(job, values) {
  return `#${job}?${new URLSearchParams(Object.entries(values).filter(([,
                                                                        value]) => value !== ""))}`;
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
