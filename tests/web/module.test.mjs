// tdesign.mjs by itself.
import assert from "node:assert/strict";
import {execFileSync} from "node:child_process";
import {readFileSync} from "node:fs";
import {test} from "node:test";

import load from "../../dist/web/tdesign.mjs";

const loading = load();
const seed = Number(process.env.TDESIGN_TEST_SEED || 1);
const octahedron = [1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1];

/** The integral of z^n is 4 pi / (n + 1) for an even n. */
function errorInPower({xyz, weights}, n) {
  const sum = weights.reduce((total, weight, i) => total + weight * xyz[3 * i + 2] ** n, 0);
  return Math.abs(sum - 4 * Math.PI / (n + 1));
}

test("designs and rules integrate, and verify", async () => {
  const tdesign = await loading, design = tdesign.generate({degree: 20, seed});
  assert.ok(design.xyz instanceof Float64Array && design.weights instanceof Float64Array);
  assert.deepEqual([design.points, design.xyz.length, design.verdict], [441, 1323, "design"]);
  assert.ok(errorInPower(design, 20) < 1e-13 && design.residual <= 30e-15);
  assert.equal(tdesign.verify(design.xyz, {degree: 20}).verdict, "design");
  assert.equal(tdesign.verify(design.xyz, {degree: 21}).verdict, "not a design");
  assert.deepEqual(tdesign.generate({degree: 20, seed}).xyz, design.xyz);

  const rule =
      tdesign.generate({degree: 11, count: 72, weighted: true, symmetry: "antipodal", seed});
  assert.ok(rule.points === 72 && errorInPower(rule, 10) < 1e-13);
  assert.equal(tdesign.verify(rule.xyz, {weights: rule.weights}).weighted.degree, 11);
});

test("the fast transform reaches full precision", async () => {
  const design = (await loading).generate({degree: 100, seed, sigma: "skip"});
  assert.equal(design.evaluator, "fast");
  assert.ok(design.residual <= 110e-15 && errorInPower(design, 100) < 1e-12);
});

test("an entry loads, and comes back from a file to the bit", async () => {
  const tdesign = await loading, rule = await tdesign.catalogue({degree: 29, weighted: true});
  assert.ok(rule.proved && rule.points < 302 && errorInPower(rule, 28) < 1e-13);
  const back = tdesign.verifyFile(tdesign.write(rule, "rule.csv").bytes);
  assert.deepEqual([back.xyz, back.weighted.verdict], [rule.xyz, "exact"]);
  await assert.rejects(tdesign.catalogue({degree: 101}), /degrees 1 to 100, not 101/);
});

test("bad input throws an Error with the cause", async () => {
  const tdesign = await loading;
  const shape =
      "{'descr': '<f8', 'fortran_order': False, 'shape': (4294967302, 3)}".padEnd(117) + "\n";
  const huge = Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${shape}`, "latin1"),
    Buffer.from(Float64Array.from(octahedron).buffer)
  ]);
  for (const [call, cause] of [
           [() => tdesign.generate(), /degree must be/],
           [() => tdesign.generate({degree: 2.5}), /not 2.5/],
           [() => tdesign.generate({degree: 2 ** 32 + 3}), /not 4294967299/],
           [() => tdesign.generate({degree: 5, count: 3}), /lower bound is N = 12/],
           [() => tdesign.generate({degree: 5, count: "many"}), /count must be a whole number/],
           [() => tdesign.generate({degree: 5, colour: 1}), /no option "colour"/],
           [() => tdesign.generate({degree: 5, symmetry: "round"}), /symmetry 'round'/],
           [() => tdesign.generate({degree: 9000}), /needs about .* GB of memory/],
           [() => tdesign.writeHarmonics({xyz: octahedron}, "a.csv"), /order must be/],
           [() => tdesign.writeHarmonics({xyz: octahedron}, "a.json", {order: 1}), /not as JSON/],
           [() => tdesign.verify([1, 0]), /multiple of 3/],
           [() => tdesign.verify([[1, 0, 0]]), /flat array/],
           [() => tdesign.verify([NaN, 0, 0]), /point 1 has length/],
           [() => tdesign.verify(octahedron, {weights: [1]}), /length of weights must be 6/],
           [() => tdesign.verifyFile("", {name: "a.txt"}), /a.txt is empty/],
           [() => tdesign.verifyFile(huge, {name: "huge.npy"}), /huge.npy/],
  ]) {
    assert.throws(
        call, error => error instanceof Error && cause.test(error.message), String(cause));
  }
  assert.equal(tdesign.verify(octahedron).degree, 3);
});

test("each option of the manual's tables is offered, but for checkpoints", async () => {
  const tdesign = await loading;
  const page = readFileSync(new URL("../../docs/reference/commands.md", import.meta.url), "utf8");
  const names = [...page.matchAll(/^\| `-[^|]*` \| (`\w+`(?:, `\w+`)*) \|/gm)].flatMap(
      row => row[1].match(/(?<=`)\w+(?=`)/g));
  assert.ok(names.length > 30);
  for (const name of names) {
    const cause = /checkpoint|resume/.test(name) ? "there is no option" : `${name} must be`;
    assert.throws(() => tdesign.generate({degree: 3, [name]: {}}), new RegExp(cause));
  }
});

test("kept points and start weights arrive", async () => {
  const tdesign = await loading;
  const nested = tdesign.generate({degree: 5, keep: octahedron, symmetry: "antipodal", seed});
  assert.deepEqual([...nested.xyz.slice(0, 18)], octahedron);
  const rule = tdesign.generate({degree: 8, weighted: true, seed});
  const again = tdesign.generate(
      {degree: 8, weighted: true, start_points: rule.xyz, start_weights: rule.weights, tol: 1e-12});
  assert.equal(again.iterations, 0);
});

test("progress is seen, and stops a run by false or by throwing", async () => {
  const tdesign = await loading, seen = [];
  tdesign.generate({degree: 12, seed, progress: state => void seen.push(state)});
  assert.ok(seen.some(
      ({stage, points, residual}) => stage === "solve" && points === 169 && residual < 1));
  assert.throws(
      () => tdesign.generate({degree: 30, progress: () => false}), {name: "StoppedError"});
  assert.throws(() => tdesign.generate({degree: 30, progress: () => assert.fail("mine")}), /mine/);
});

test("a set of rotations is written", async () => {
  const tdesign = await load();
  const {count, bytes} = await tdesign.writeRotations("a.txt", {degree: 5, form: "xyzw"});
  const rows = new TextDecoder().decode(bytes).trim().split("\n");
  assert.deepEqual([count, rows.length, rows[0].split(" ").length], [60, 60, 4]);
  await assert.rejects(tdesign.writeRotations("a.txt", {degree: 5, form: "x"}), /unknown form/);
});

test("a thousand calls do not grow the memory", async () => {
  const tdesign = await load(), ballast = "#".repeat(1e4) + "\n1 0 0\n-1 0 0\n0 1 0\n";
  const round = k => {
    const design = tdesign.generate({degree: 4, seed: seed + k, progress: () => true});
    tdesign.verify(design.xyz);
    tdesign.write(design, "a.csv");
    tdesign.convert(ballast, "a.json");
    assert.throws(() => tdesign.verifyFile(`${ballast}1 oops 0\n`));
  };
  for (let k = 0; k < 20; k++) round(k);
  const before = tdesign.memory();
  for (let k = 0; k < 1000; k++) round(k);
  assert.deepEqual(tdesign.memory(), before);
  assert.ok(before.reserved < 40e6);
});

test("the manual's example runs", () => {
  const page = readFileSync(new URL("../../docs/tasks/languages.md", import.meta.url), "utf8");
  const code = page.split("```js\n")[1].split("```")[0];
  const cwd = new URL("../../dist/web/", import.meta.url);
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", code], {cwd});
  assert.equal(String(printed), "1323 design\n");
});
