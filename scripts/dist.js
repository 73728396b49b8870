// Makes a dist folder: the bundled TypeScript, and the checker's sources with their modules beside them.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const CHECKER_SOURCES = "src/checker/go";

/** Every review loads these. Node takes longer to resolve their many files than to run them. */
const INLINED = ["commander", "diff", "ignore", "p-queue", "picocolors", "picomatch", "zod"];
const { dependencies, optionalDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const INSTALLED = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !INLINED.includes(name));

/** `external` names the packages that are loaded from node_modules. All others are inlined. */
export async function makeDist(folder, external = INSTALLED) {
  fs.rmSync(folder, { recursive: true, force: true });
  packChecker(path.join(folder, "checker"));
  await build({
    entryPoints: ["src/cli.ts"],
    outdir: folder,
    bundle: true,
    // Each command loads only its own chunks, which keeps the CLI's start quick.
    splitting: true,
    external,
    // Inlined CommonJS packages call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFor } from "node:module"; const require = requireFor(import.meta.url);',
    },
    platform: "node",
    format: "esm",
    target: "node20",
  });
}

function packChecker(copy) {
  fs.cpSync(CHECKER_SOURCES, copy, { recursive: true, filter: (file) => !file.endsWith("_test.go") });
  // Vendored, so that compiling on first use needs no network and no module cache.
  const env = { ...process.env, GOWORK: "off", GOFLAGS: "" };
  const { status, error } = spawnSync("go", ["mod", "vendor"], { cwd: copy, env, stdio: "inherit" });
  if (status !== 0) {
    const cause = error ? "`go` is not on the PATH" : "`go mod vendor` failed";
    console.error(`typemend needs Go 1.26 or later (https://go.dev/dl) and the checker's modules: ${cause}.`);
    process.exit(1);
  }
  fs.writeFileSync(path.join(copy, "source-hash"), hashFolder(copy));
}

function hashFolder(folder) {
  const hash = createHash("sha256");
  for (const name of fs.readdirSync(folder, { recursive: true }).sort()) {
    const file = path.join(folder, name);
    if (fs.statSync(file).isFile()) hash.update(`${name}\0`).update(fs.readFileSync(file));
  }
  return hash.digest("hex").slice(0, 20);
}
