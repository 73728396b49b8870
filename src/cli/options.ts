import { InvalidArgumentError } from "commander";
import { matchName, unknownName } from "../config/names.ts";
import { PLATFORMS } from "../config/platforms.ts";
import type { FormatName } from "./formats/index.ts";

export interface ReviewOptions {
  /** Whether the word `review` was left out. */
  isBare: boolean;
  base?: string;
  all?: boolean;
  staged?: boolean;
  preCommit?: boolean;
  tags?: string[];
  race?: boolean;
  platform?: string[];
  mod?: string;
  config?: string;
  format: FormatName;
  quiet?: boolean;
  verbose?: boolean;
  build: boolean;
  /** In seconds. */
  timeout?: number;
  fix?: boolean;
  diff?: boolean;
  unsafe?: boolean;
  explainWithheld?: boolean;
  pr?: string;
  post?: boolean;
}

const SECONDS_IN: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600 };
const DURATION_PART = /(\d+(?:\.\d+)?)(ms|s|m|h)/g;

export function parseTags(text: string, earlier: string[] = []): string[] {
  const tags = wordsOf(text);
  const invalid = tags.find((tag) => !/^[\p{L}\p{N}_.]+$/u.test(tag));
  if (invalid) throw new InvalidArgumentError("A build tag has only letters, digits, `_` and `.`.");
  return [...earlier, ...tags];
}

export function parsePlatforms(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...wordsOf(text).map((word) => oneOf(word, "a platform", PLATFORMS))];
}

/** Reads a duration as Go writes it, such as `1m30s`, or a number of seconds. */
export function parseDuration(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  if (!text || text.replace(DURATION_PART, ""))
    throw new InvalidArgumentError("Give a duration such as `90s` or `5m`.");
  const parts = [...text.matchAll(DURATION_PART)];
  return parts.reduce((sum, [, amount, unit = ""]) => sum + Number(amount) * (SECONDS_IN[unit] ?? 0), 0);
}

export function oneOf<Name extends string>(text: string, kind: string, names: readonly Name[], more = ""): Name {
  const name = matchName(text, names);
  if (name === undefined) throw new InvalidArgumentError(`${unknownName(text, kind, names)} ${more}`.trim());
  return name;
}

function wordsOf(text: string): string[] {
  return text.split(/[,\s]+/).filter(Boolean);
}
