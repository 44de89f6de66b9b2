// Runs the Khronos validator on one file, prints what it finds, and fails on any error or warning.
import { readFileSync } from "node:fs";
import validator from "gltf-validator";

const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(process.argv[2])));
for (const { code, message, pointer } of issues.messages) console.log(code, pointer, message);
console.log(`${issues.numErrors} errors, ${issues.numWarnings} warnings`);
process.exitCode = issues.numErrors + issues.numWarnings === 0 ? 0 : 1;
