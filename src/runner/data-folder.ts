import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Failure, messageOf } from "../failure.ts";

/** Where the compiled checker, caches and checkouts are kept. It is made if need be, and the path is real. */
export function dataFolder(env: NodeJS.ProcessEnv = process.env): string {
  const folder = path.resolve(env.TYPEMEND_DATA || path.join(userCacheFolder(env), "typemend"));
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    return fs.realpathSync.native(folder);
  } catch (error) {
    throw new Failure(`Cannot write to ${folder} (${messageOf(error)}). Set TYPEMEND_DATA to a writable folder.`);
  }
}

function userCacheFolder(env: NodeJS.ProcessEnv): string {
  if (process.platform === "darwin") return path.join(os.homedir(), "Library", "Caches");
  if (process.platform === "win32" && env.LOCALAPPDATA) return env.LOCALAPPDATA;
  return env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache");
}
