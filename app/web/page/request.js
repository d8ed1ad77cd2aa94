// What a job makes of its controls: numbers within the page's limits, and the command that does the
// same.
import {grouped} from "./dom.js";

export const limits = {
  degree: 1000,
  order: 65,
  points: 2e6,
  bytes: 1e8
};

/** What the page cannot do and the command can. */
export class LimitError extends Error {}

/**
 * @param {string} text
 * @param {string} what
 * @param {number} least
 * @param {number} most
 */
export function wholeNumber(text, what, least = 1, most = Infinity) {
  const value = text === "" ? NaN : Number(text);
  if (!Number.isSafeInteger(value) || value < least)
    throw new Error(`${what} must be a whole number, ${least} or more.`);
  if (value > most) throw new LimitError(`${what} can be at most ${grouped(most)} on this page.`);
  return value;
}

/**
 * Quoted for a POSIX shell, if it needs to be.
 * @param {string} word
 */
export function shellWord(word) {
  return /^[\w+./:=,@-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`;
}

/**
 * The flags that have a value, each after a blank. A ticked box stands by itself.
 * @param {Record<string, string | boolean | undefined>} values
 */
export function flags(values) {
  return Object.entries(values)
      .map(
          ([flag, value]) => !value ? "" :
              value === true        ? ` ${flag}` :
                                      ` ${flag} ${shellWord(value)}`)
      .join("");
}

/**
 * @param {Record<string, string>} values
 * @param {boolean} weighted
 */
export function outputFlags(values, weighted) {
  return flags({
    "-o": `${weighted ? "rule" : "design"}.${values.format}`,
    "--as": values.as !== "xyz" && values.as
  });
}
