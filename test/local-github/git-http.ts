import { spawn } from "node:child_process";
import type { IncomingMessage, ServerResponse } from "node:http";
import { gunzipSync } from "node:zlib";
import { GIT_ENV, type GitStore } from "./git-store.ts";

export const GIT_ROUTE = /^\/(?<fullName>[^/]+\/[^/]+?)(?:\.git)?\/(?:info\/refs|git-upload-pack)$/;

/** Git's smart HTTP protocol, for fetching. As on GitHub, any commit can be fetched by its id. */
export function serveGit(store: GitStore, request: IncomingMessage, body: Buffer, response: ServerResponse) {
  const advertising = request.method === "GET";
  const protocol = String(request.headers["git-protocol"] ?? "");
  const config = ["-c", "uploadpack.allowAnySHA1InWant=true", "-c", "uploadpack.allowFilter=true"];
  const flags = ["--stateless-rpc", ...(advertising ? ["--advertise-refs"] : [])];
  const git = spawn("git", [...config, "upload-pack", ...flags, store.dir], {
    env: { ...GIT_ENV, GIT_PROTOCOL: protocol },
    stdio: ["pipe", "pipe", "ignore"],
  });
  const content = advertising ? "advertisement" : "result";
  response.writeHead(200, { "content-type": `application/x-git-upload-pack-${content}` });
  if (advertising && !protocol.includes("version=2")) response.write("001e# service=git-upload-pack\n0000");
  response.on("close", () => git.kill());
  git.stdout.pipe(response);
  git.stdin.on("error", () => response.destroy());
  if (advertising) git.stdin.destroy();
  else git.stdin.end(request.headers["content-encoding"] === "gzip" ? gunzipSync(body) : body);
}
