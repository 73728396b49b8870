// An npm registry on 127.0.0.1 that has the packages of this project's lockfile, from npm's own cache.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import path from "node:path";

/** It is optional, and where its prebuilt module does not load, installing it fetches headers and compiles. */
const LEFT_OUT = ["tree-sitter"];

/** `files` maps further addresses, such as `/a.tgz`, to files on disk. */
export async function startRegistry() {
  const files = new Map<string, string>();
  const packuments = new Map();
  const server = createServer(({ url }, response) => {
    const [file, packument] = [files.get(url), packuments.get(decodeURIComponent(url.slice(1)))];
    if (packument) response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(packument));
    else if (file && fs.existsSync(file)) fs.createReadStream(file).pipe(response);
    else response.writeHead(404).end("{}");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const url = `http://127.0.0.1:${port}`;

  const cache = execFileSync("npm", ["config", "get", "cache"], { encoding: "utf8" }).trim();
  const { packages } = JSON.parse(fs.readFileSync("package-lock.json", "utf8"));
  for (const [folder, { integrity, ...entry }] of Object.entries(packages)) {
    const { name = folder.split("node_modules/").at(-1), version } = entry;
    if (!integrity || LEFT_OUT.includes(name)) continue;
    const tarball = `/${name}/-/${path.basename(name)}-${version}.tgz`;
    files.set(tarball, cachedFile(cache, integrity));
    const versions = { ...packuments.get(name)?.versions };
    versions[version] = { ...entry, name, dist: { integrity, tarball: url + tarball } };
    packuments.set(name, { name, versions, "dist-tags": {} });
  }
  return { url, port, files, stop: () => void server.close().closeAllConnections() };
}

function cachedFile(cache: string, integrity: string) {
  const [algorithm, digest] = integrity.split("-");
  const hex = Buffer.from(digest, "base64").toString("hex");
  return path.join(cache, "_cacache/content-v2", algorithm, hex.slice(0, 2), hex.slice(2, 4), hex.slice(4));
}
