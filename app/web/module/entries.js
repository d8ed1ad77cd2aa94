// The catalogues' entries. Each is a script that puts its text into globalThis.tdesignEntries,
// since a page that is opened from disk can load nothing else.
import listing from "built/listing.json";

/** @typedef {import("./types").Entry} Entry */

/**
 * By ascending degree.
 * @param {string} shelf "designs", "weighted", or a folder of that such as "weighted/oh".
 * @returns {Entry[]}
 */
export const entriesOf = shelf => listing.filter(entry => entry.shelf === shelf);

/**
 * @param {{file: string}} entry
 * @param {(path: string) => Promise<unknown>} runScript
 */
export async function entryText(entry, runScript) {
  if (!globalThis.tdesignEntries) globalThis.tdesignEntries = {};
  const texts = globalThis.tdesignEntries;
  if (!(entry.file in texts)) await runScript(`./catalogue/${entry.file}`);
  return texts[entry.file];
}

/**
 * The entries from which a set of rotations is made, with form feeds between them. A particle with
 * a two-fold axis may take a rule on the sphere of up to five degrees more.
 * @param {number} degree
 * @param {boolean} weighted
 * @param {(path: string) => Promise<unknown>} runScript
 */
export async function rotationEntries(degree, weighted, runScript) {
  const all = entriesOf(weighted ? "weighted" : "designs");
  if (degree < 1 || degree > all.length)
    throw Object.assign(
        new Error(`these sets of rotations have degrees 1 to ${all.length}, not ${degree}`),
        {name: "InputError"});
  const needed = [...all.slice(degree - 1, degree + 5), {file: "rotations.js"}];
  return (await Promise.all(needed.map(entry => entryText(entry, runScript)))).join("\f");
}
