import fs from "node:fs";
import path from "node:path";
import { Failure, messageOf } from "../../failure.ts";

const ENV_FILE = ".env";
const OWNER_ONLY = 0o600;

/** Throws unless `addToEnvFile` would work now. It leaves no file behind that was not there. */
export function assertEnvFileWritable(): void {
  const isNew = fs.lstatSync(ENV_FILE, { throwIfNoEntry: false }) === undefined;
  append("");
  if (isNew) fs.rmSync(ENV_FILE);
}

/** What the file holds stays as it is. Of two lines for one variable, the later counts. */
export function addToEnvFile(variables: Record<string, string>): void {
  const lines = Object.entries(variables).map(([name, value]) =>
    value.includes("\n") ? `${name}="${value.replace(/\r?\n/g, "\\n")}"\n` : `${name}=${value}\n`,
  );
  const isStarted = (fs.statSync(ENV_FILE, { throwIfNoEntry: false })?.size ?? 0) > 0;
  append(`${isStarted ? "\n" : ""}${lines.join("")}`, OWNER_ONLY);
}

function append(text: string, mode?: number): void {
  try {
    const file = fs.openSync(ENV_FILE, "a", OWNER_ONLY);
    try {
      // Only its owner can change a file's mode. Another's file is shared on purpose, as with a container.
      if (mode && fs.fstatSync(file).uid === process.getuid?.()) fs.fchmodSync(file, mode);
      fs.writeFileSync(file, text);
    } finally {
      fs.closeSync(file);
    }
  } catch (error) {
    throw new Failure(
      `Cannot write the App's credentials to ${path.resolve(ENV_FILE)} (${messageOf(error)}). ` +
        "Make that file writable, or start in another folder.",
    );
  }
}
