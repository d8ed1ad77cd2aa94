// node pack_catalogue.js CATALOGUE SITE LISTING
// Writes a script for each entry of the folder CATALOGUE into SITE, and into LISTING the figures
// that the module finds for it.
import {mkdirSync, readdirSync, readFileSync, writeFileSync} from "node:fs";

import {loadCore} from "./module/boundary.js";
import {library} from "./module/library.js";

const [catalogue, site, listingFile] = process.argv.slice(2);

/**
 * @param {string} file
 * @param {string} text
 */
function writeScript(file, text) {
  writeFileSync(
      `${site}/${file}`, `globalThis.tdesignEntries["${file}"] = ${JSON.stringify(text)};\n`);
}

/**
 * @param {ReturnType<typeof library>} tdesign
 * @param {string} shelf
 * @returns {import("./module/types").Entry[]}
 */
function packShelf(tdesign, shelf) {
  const weighted = shelf !== "designs", folder = weighted ? `${catalogue}/${shelf}` : catalogue;
  const tables =
      readFileSync(`${catalogue}/published.csv`, "utf8").split("\n").map(row => row.split(","));
  return readdirSync(folder).filter(name => /^t\d+\.txt$/.test(name)).sort().map(name => {
    const text = readFileSync(`${folder}/${name}`, "utf8"), degree = parseInt(name.slice(1), 10);
    const {points, mesh_ratio, proved} =
        tdesign.expandEntry(text, {degree, weighted, sigma: "skip"});
    const file = `${shelf.replace("/", "-")}-${degree}.js`;
    writeScript(file, text);
    const [count, table] = tables[degree].slice(weighted ? 3 : 1);
    const lebedev = weighted && Number(tables[degree][5]) || null;
    return {
      shelf,
      file,
      degree,
      points,
      mesh_ratio,
      proved: proved === true,
      published: Number(count),
      table,
      lebedev
    };
  });
}

loadCore().then(core => {
  const symmetric = readdirSync(`${catalogue}/weighted`).filter(name => !name.includes("."));
  const shelves = ["designs", "weighted", ...symmetric.map(name => `weighted/${name}`)];
  mkdirSync(site, {recursive: true});
  const cosets = readdirSync(`${catalogue}/rotations`).filter(name => name.endsWith(".txt")).sort();
  writeScript(
      "rotations.js",
      cosets.map(name => readFileSync(`${catalogue}/rotations/${name}`, "utf8")).join("\f"));
  writeFileSync(
      listingFile, JSON.stringify(shelves.flatMap(shelf => packShelf(library(core), shelf))));
});
