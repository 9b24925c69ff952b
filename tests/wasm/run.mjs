// Runs the module that `limits.rs` compiles to, whose path is the argument. A trap ends the process.
import assert from "node:assert";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const { shapes, decodes } = instance.exports;
for (let shape = 0; shape < shapes(); shape++) {
  assert(decodes(shape, 1), `shape ${shape} does not decode one level`);
  for (const ones of [2, 3, 4, 5, 8, 20, 60, 200, 499, 20_000]) decodes(shape, ones);
  assert(!decodes(shape, 100_000), `shape ${shape} has no limit`);
}
console.log(`wasm: ${shapes()} shapes end in a value or an error`);
