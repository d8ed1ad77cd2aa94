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
 * @param {Entry} entry
 * @param {(path: string) => Promise<unknown>} runScript
 */
export async function entryText(entry, runScript) {
  if (!globalThis.tdesignEntries) globalThis.tdesignEntries = {};
  const texts = globalThis.tdesignEntries;
  if (!(entry.file in texts)) await runScript(`./catalogue/${entry.file}`);
  return texts[entry.file];
}
