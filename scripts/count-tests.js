// Adds up Jest's JSON results. CI installs all that the tests need, so a skipped test fails it too.
import fs from "node:fs";

const results = process.argv.slice(2).map((file) => JSON.parse(fs.readFileSync(file, "utf8")));
const total = (field) => results.reduce((sum, result) => sum + result[field], 0);
const failed = total("numFailedTests") + total("numRuntimeErrorTestSuites");
const skipped = total("numPendingTests") + total("numTodoTests");

console.log(`${total("numPassedTests")} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
process.exitCode = failed + skipped > 0 ? 1 : 0;
