import type { Rule } from "../rule.ts";
import { behindAccessors } from "./behind-accessors.ts";
import { changedFields } from "./changed-fields.ts";
import { changedParameters } from "./changed-parameters.ts";
import { changedResults } from "./changed-results.ts";
import { changedType } from "./changed-type.ts";
import { missingImport } from "./missing-import.ts";
import { misspeltName } from "./misspelt-name.ts";
import { movedPackage } from "./moved-package.ts";
import { moved } from "./moved.ts";
import { removed } from "./removed.ts";
import { renamed } from "./renamed.ts";
import { staleImplementation } from "./stale-implementation.ts";
import { unusedImport } from "./unused-import.ts";

export const MIGRATION_RULES: readonly Rule[] = [
  movedPackage,
  unusedImport,
  behindAccessors,
  renamed,
  moved,
  removed,
  changedParameters,
  changedResults,
  changedFields,
  staleImplementation,
  changedType,
  missingImport,
  misspeltName,
];
