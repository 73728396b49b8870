import type { Kind } from "../scenario.ts";
import { accessors } from "./accessors.ts";
import { composites } from "./composites.ts";
import { implementation } from "./implementation.ts";
import { leftBehind } from "./left-behind.ts";
import { lookAlike } from "./look-alike.ts";
import { move } from "./move.ts";
import { numbers } from "./numbers.ts";
import { otherMismatch } from "./other-mismatch.ts";
import { parameters } from "./parameters.ts";
import { buildTag, wordSize } from "./per-target.ts";
import { pointers } from "./pointers.ts";
import { rename } from "./rename.ts";
import { results } from "./results.ts";
import { retyped } from "./retyped.ts";
import { text } from "./text.ts";
import { twoChanges } from "./two-changes.ts";
import { warning } from "./warning.ts";
import { constant, wrapper } from "./written-out.ts";

export const KINDS: Record<string, Kind> = {
  rename,
  move,
  accessors,
  parameters,
  results,
  wrapper,
  constant,
  retyped,
  implementation,
  "two-changes": twoChanges,
  "build-tag": buildTag,
  "word-size": wordSize,
  numbers,
  text,
  pointers,
  composites,
  "other-mismatch": otherMismatch,
  warning,
  "left-behind": leftBehind,
  "look-alike": lookAlike,
};
