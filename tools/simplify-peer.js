// Simplifies a mesh with meshoptimizer, for bench/compare. In a folder it reads "positions" (floats) and "indices" (32 bits), and
// writes "result". It takes that folder and the error to aim at, and prints the seconds that the simplifying took.
import { readFileSync, writeFileSync } from "node:fs";
import { MeshoptSimplifier } from "meshoptimizer";

const [folder, error] = process.argv.slice(2);
const positions = new Float32Array(new Uint8Array(readFileSync(`${folder}/positions`)).buffer);
const indices = new Uint32Array(new Uint8Array(readFileSync(`${folder}/indices`)).buffer);
await MeshoptSimplifier.ready;

const start = performance.now();
const [result] = MeshoptSimplifier.simplify(indices, positions, 3, 0, Number(error), ["ErrorAbsolute"]);
console.log((performance.now() - start) / 1000);
writeFileSync(`${folder}/result`, result);
