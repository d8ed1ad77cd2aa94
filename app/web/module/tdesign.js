// tdesign.mjs: the solver, the verifier and the catalogues for JavaScript.
// See docs/reference/web.md.
import {loadCore, namedError} from "./boundary.js";
import {entriesOf, entryText, rotationEntries} from "./entries.js";
import {library} from "./library.js";
import {checkedDegree} from "./options.js";

export default async function load() {
  const {expandEntry, countRotations, writeRotations, ...functions} = library(await loadCore());
  return {
    ...functions,

    /**
     * Loads the entry from the folder "catalogue" beside this module.
     * @param {{degree?: number, weighted?: boolean, symmetry?: string}} request
     */
    async catalogue({degree, weighted = false, symmetry, ...options} = {}) {
      const shelf =
          (weighted ? "weighted" : "designs") + (symmetry ? `/${symmetry.toLowerCase()}` : "");
      const entries = entriesOf(shelf), wanted = checkedDegree(degree);
      if (entries.length === 0)
        throw namedError(
            "InputError", "the catalogues of one symmetry hold weighted rules, for th and oh");
      const entry = entries.find(each => each.degree >= wanted);
      if (!entry) {
        throw namedError(
            "InputError",
            `the catalogue has degrees 1 to ${entries[entries.length - 1].degree}, not ${wanted}`);
      }
      return expandEntry(
          await entryText(entry, path => import(path)),
          {degree: entry.degree, weighted, ...options});
    },

    /**
     * A file of rotations, and their `count`. It loads from the same folder.
     * @param {string} newName
     * @param {{degree?: number, weighted?: boolean, symmetry?: string, form?: string}} request
     */
    async writeRotations(newName, {form, ...request} = {}) {
      const entries = await rotationEntries(
          checkedDegree(request.degree), Boolean(request.weighted), path => import(path));
      const count = countRotations(entries, request);
      return {count, ...writeRotations(entries, newName, {form, ...request})};
    },
  };
}
