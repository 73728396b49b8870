// What the old code had where the new code has a parameter's value.
import type { Declaration } from "./declaration.ts";
import { VALUE, type Reader } from "./readers.ts";
import { editedLines, replacedRuns, type EditedLine } from "./substitutions.ts";
import { tokenLines } from "./tokens.ts";

export interface FormerValue {
  text: string;
  /** The old function that has it. */
  within: Declaration;
}

/** The one expression that the readers' old bodies had in the place of a parameter with this name. */
export function formerValue(readers: Reader[], name: string): FormerValue | undefined {
  const found = readers.flatMap((reader) => formerIn(reader, name) ?? []);
  const [first] = found;
  return found.every(({ text }) => text === first?.text) ? first : undefined;
}

function formerIn({ was, body }: Reader, name: string): FormerValue | undefined {
  if (!was) return undefined;
  const [before, after] = [tokenLines(was.value), tokenLines(body).map(unconverted)];
  // `limit := 10` left the body, and the rest stayed.
  const definitions = before.filter((line) => isDefinitionOf(name, line));
  const defined = definitions.map((line) => line.slice(line.findIndex((token) => token.endsWith("=")) + 1));
  const replaced = editedLines(before, after)
    .map(inPlaceOf)
    .filter((tokens) => tokens !== undefined);
  const values = defined.length > 0 ? defined : replaced;
  const [tokens] = values;
  if (!tokens || values.some((other) => other.join() !== tokens.join())) return undefined;
  const pattern = tokens
    .map((token) => token.replace(/\W/g, (sign) => (sign < "\x80" ? `\\${sign}` : sign)))
    .join("\\s*");
  const text = new RegExp(pattern).exec(was.value)?.[0];
  return text === undefined ? undefined : { text, within: was };
}

/** A constant takes any type, so it may have stood where the parameter is now converted: `rune(mark)`. */
function unconverted(line: string[]): string[] {
  const isConversion = (i: number): boolean =>
    /^(u?int\d*|float\d+|byte|rune|string)$/.test(line[i] ?? "") && line.slice(i + 1, i + 4).join("") === `(${VALUE})`;
  return line.filter((_, i) => ![i, i - 1, i - 3].some(isConversion));
}

function isDefinitionOf(name: string, [first, second, third]: string[]): boolean {
  return (
    (first === name && second === ":=") || ((first === "const" || first === "var") && second === name && third === "=")
  );
}

function inPlaceOf({ was, now }: EditedLine): string[] | undefined {
  const positions = now.flatMap((token, i) => (token === VALUE ? [i] : []));
  const [start] = positions;
  const length = (was.length - now.length) / positions.length + 1;
  if (start === undefined) return undefined;
  const tokens = was.slice(start, start + Math.max(1, length));
  const restored = now.flatMap((token, i) => (positions.includes(i) ? tokens : [token]));
  if (restored.join(" ") === was.join(" ")) return tokens;
  // Another new parameter may have changed the line too.
  const [run, second] = replacedRuns(was, now).filter(({ by }) => by.includes(VALUE));
  return run?.by.length === 1 && run.end > run.start && !second ? was.slice(run.start, run.end) : undefined;
}
