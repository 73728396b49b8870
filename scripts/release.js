// Makes a release's files: node scripts/release.js FOLDER [PLATFORM...]
//   bundle-DIGEST.tar.gz   what the Action runs, named after the sources that it is made from
//   checker-PLATFORM.gz    the compiled checker, by Node's names for the system and the processor
//   typemend-VERSION.tgz   the npm package, with every checker in it
//   SHA256SUMS
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { makeDist } from "./dist.js";

const GOOS = { linux: "linux", darwin: "darwin", win32: "windows" };
const GOARCH = { x64: "amd64", arm64: "arm64" };
const PLATFORMS = Object.keys(GOOS).flatMap((system) => Object.keys(GOARCH).map((arch) => `${system}-${arch}`));

/** These load native or WebAssembly files from their own folders, so the bundle has them as they are. */
const PARSER_PACKAGES = ["tree-sitter", "tree-sitter-go", "web-tree-sitter"];
const PARSER_SOURCES = /\/(build|debug|vendor|node-addon-api|node_modules)$|\.(c|cc|h|map)$/;
/** Only `serve` and `worker` load these. */
const SERVER_PACKAGES = ["probot", "@probot/*", "bullmq", "ioredis", "prom-client"];

const run = (program, args, options) =>
  execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], ...options }).trim();
const sha256 = (file) => createHash("sha256").update(fs.readFileSync(file)).digest("hex");

async function release(output, platforms, stage) {
  const [bundle, npmPackage] = [path.join(stage, "bundle"), path.join(stage, "package")];
  await makeDist(path.join(bundle, "dist"), [...PARSER_PACKAGES, ...SERVER_PACKAGES]);
  await makeDist(path.join(npmPackage, "dist"));
  const checkers = platforms.map((platform) => compileChecker(platform, path.join(bundle, "dist", "checker"), output));
  const manifest = {
    go: run("go", ["env", "GOVERSION"]),
    sha256: Object.fromEntries(checkers.map((name) => [name, sha256(path.join(output, name))])),
  };
  for (const folder of [bundle, npmPackage]) addOwnFiles(folder, manifest);

  for (const name of [...PARSER_PACKAGES, "node-gyp-build"]) {
    const from = fs.realpathSync(path.join("node_modules", name));
    fs.cpSync(from, path.join(bundle, "node_modules", name), {
      recursive: true,
      filter: (file) => !PARSER_SOURCES.test(file),
    });
  }
  const digest = run("bash", ["scripts/action-install.sh", "digest"]);
  run("tar", ["--create", "--gzip", "--file", path.join(output, `bundle-${digest}.tar.gz`), "."], { cwd: bundle });

  for (const name of checkers) fs.cpSync(path.join(output, name), path.join(npmPackage, "dist", "prebuilt", name));
  run("npm", ["pack", "--silent", "--pack-destination", output], { cwd: npmPackage });

  const sums = fs.readdirSync(output).map((name) => `${sha256(path.join(output, name))}  ${name}\n`);
  fs.writeFileSync(path.join(output, "SHA256SUMS"), sums.join(""));
}

function compileChecker(platform, sources, output) {
  const [system, arch] = platform.split("-");
  const program = path.join(output, "checker");
  const env = {
    ...process.env,
    GOOS: GOOS[system],
    GOARCH: GOARCH[arch],
    CGO_ENABLED: "0",
    GOFLAGS: "",
    GOWORK: "off",
  };
  run("go", ["build", "-mod=vendor", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", program, "."], {
    cwd: sources,
    env,
  });
  const name = `checker-${platform}.gz`;
  fs.writeFileSync(path.join(output, name), gzipSync(fs.readFileSync(program)));
  fs.rmSync(program);
  return name;
}

function addOwnFiles(folder, manifest) {
  for (const name of ["README.md", "LICENSE", "app.yml", "scripts/typemend.js"])
    fs.cpSync(name, path.join(folder, name));
  // With nothing left to build, installing runs no script.
  const own = {
    ...JSON.parse(fs.readFileSync("package.json", "utf8")),
    scripts: undefined,
    devDependencies: undefined,
  };
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(own, undefined, 2));
  fs.mkdirSync(path.join(folder, "dist", "prebuilt"));
  fs.writeFileSync(path.join(folder, "dist", "prebuilt", "manifest.json"), JSON.stringify(manifest, undefined, 2));
}

const [folder, ...named] = process.argv.slice(2);
if (!folder || named.some((platform) => !PLATFORMS.includes(platform))) {
  console.error(`Usage: npm run release -- FOLDER [PLATFORM...], where a platform is one of ${PLATFORMS.join(", ")}.`);
  process.exit(2);
}
fs.mkdirSync(folder, { recursive: true });
if (fs.readdirSync(folder).length > 0) {
  console.error(`${folder} is not empty, and all that it holds would be released. Give a new folder.`);
  process.exit(2);
}
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "typemend-release-"));
try {
  await release(path.resolve(folder), named.length > 0 ? named : PLATFORMS, stage);
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
