// Installs the npm dependencies when one is missing, so that every npm script works on a fresh clone.
import { execSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);
const { dependencies, devDependencies } = require("../package.json");

const isInstalled = (name) => require.resolve.paths(name).some((folder) => fs.existsSync(path.join(folder, name)));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  execSync("npm ci --include=dev --ignore-scripts", { stdio: "inherit" });
}
