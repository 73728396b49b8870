#!/usr/bin/env node
// The installed command. npm links no command whose file is missing, and npm 12 does not build a folder that it
// installs. So this file is always there, and can say what is left to do.
import fs from "node:fs";
import { fileURLToPath } from "node:url";

const program = new URL("../dist/cli.js", import.meta.url);

if (fs.existsSync(program)) {
  await import(program.href);
} else {
  const folder = fileURLToPath(new URL("..", import.meta.url));
  console.error(`typemend: It has not been built yet. Run \`npm run build\` in ${folder}`);
  process.exitCode = 2;
}
