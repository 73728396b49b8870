import { closest } from "fastest-levenshtein";

const LONGEST_QUOTE = 60;

/** The name that `text` spells, whatever its letter case and with or without `-` and `_`. */
export function matchName<Name extends string>(text: string, names: readonly Name[]): Name | undefined {
  return names.find((name) => fold(name) === fold(text));
}

/** A sentence that rejects `text` and offers the nearest name. `kind` reads like "a rule". */
export function unknownName(text: string, kind: string, names: readonly string[]): string {
  const nearest = matchName(closest(fold(text), names.map(fold)), names);
  return `${quote(text)} is not ${kind}. The nearest is \`${nearest ?? ""}\`.`;
}

/** A user's text as one short code span. */
export function quote(text: string): string {
  const line = text.replace(/[\p{Cc}\s]+/gu, " ").replaceAll("`", "'");
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line || " "}\``;
}

function fold(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[-_\s]/g, "");
}
