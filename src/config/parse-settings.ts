import { Failure } from "../failure.ts";
import { type Complain, FIELDS } from "./fields.ts";
import { matchName, unknownName } from "./names.ts";
import { readYaml } from "./read-yaml.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

const KEYS = Object.keys(FIELDS) as (keyof Settings)[];

export interface ParsedSettings {
  /** What is right in the file, over the defaults. */
  settings: Settings;
  /** Sentences with code in backticks. */
  mistakes: string[];
}

export function parseSettings(bytes: Uint8Array): ParsedSettings {
  const settings = { ...DEFAULT_SETTINGS };
  const mistakes: string[] = [];
  try {
    readEntries(readYaml(bytes), settings, (mistake) => mistakes.push(mistake));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    mistakes.push(`${error.message} The defaults are used.`);
  }
  return { settings, mistakes };
}

function readEntries(document: unknown, settings: Settings, complain: Complain): void {
  if (isEmpty(document)) return;
  if (!(document instanceof Map)) throw new Failure("The file needs `key: value` lines, such as `failOn: warning`.");
  const seen = new Set<string>();
  for (const [written, value] of document) {
    const key = matchName(String(written), KEYS);
    if (key === undefined) {
      if (written !== "$schema") complain(unknownName(String(written), "a setting", KEYS));
    } else if (seen.has(key)) {
      complain(`\`${key}\` is set twice. The first is used.`);
    } else {
      seen.add(key);
      if (!isEmpty(value)) Object.assign(settings, readField(key, value, complain));
    }
  }
}

function readField(key: keyof Settings, value: unknown, complain: Complain): Partial<Settings> {
  const read = FIELDS[key].read(value, (mistake) => complain(`In \`${key}\`: ${mistake}`));
  return read === undefined ? {} : { [key]: read };
}

function isEmpty(value: unknown): boolean {
  return value === null || (typeof value === "string" && /^(~|null|)$/i.test(value));
}
