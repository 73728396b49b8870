import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import * as z from "zod";
import { Failure, messageOf } from "../failure.ts";
import { PACKAGE_ROOT } from "../package-root.ts";

const manifestSchema = z.looseObject({
  // GitHub's own default would let anybody install the App.
  public: z.boolean().default(false),
  hook_attributes: z.looseObject({}).optional(),
  default_permissions: z.record(z.string(), z.string()),
  default_events: z.array(z.string()),
});

export type Manifest = z.infer<typeof manifestSchema>;

/** What the App needs to be registered with. An operator's own `app.yml` may ask for more. */
export const OWN_MANIFEST = path.join(PACKAGE_ROOT, "app.yml");

export function readManifest(file: string): Manifest {
  try {
    return manifestSchema.parse(parse(fs.readFileSync(file, "utf8")));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new Failure(`${path.resolve(file)} is not an App's manifest:\n${cause}`);
  }
}
