import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import * as z from "zod";
import { Failure } from "../failure.ts";
import { PACKAGE_ROOT } from "../package-root.ts";

/** Where a release has its checkers. scripts/release.js fills it. */
const FOLDER = path.join(PACKAGE_ROOT, "dist", "prebuilt");

const manifestSchema = z.object({ go: z.string(), sha256: z.record(z.string(), z.string()) });

export interface Prebuilt {
  /** The Go that built it, such as `go1.27.3`. */
  version: string;
  /** Writes the program, once its checksum holds. */
  unpack: (output: string) => void;
}

/** The checker for this machine that came with the package, if one did. */
export function prebuiltChecker(): Prebuilt | undefined {
  const name = `checker-${process.platform}-${process.arch}.gz`;
  const file = path.join(FOLDER, name);
  if (!fs.existsSync(file)) return undefined;
  const manifest = manifestSchema.parse(JSON.parse(fs.readFileSync(path.join(FOLDER, "manifest.json"), "utf8")));
  return {
    version: manifest.go,
    unpack(output) {
      const packed = fs.readFileSync(file);
      if (createHash("sha256").update(packed).digest("hex") !== manifest.sha256[name]) {
        throw new Failure(`${file} does not have the checksum of its release. Install typemend again.`);
      }
      fs.writeFileSync(output, gunzipSync(packed), { mode: 0o755 });
    },
  };
}
