// What a function's two bodies say about a parameter that only the new one has.
import type { Parameter } from "../../checker/declarations.ts";
import { isNamed, type Pair } from "./alignment.ts";
import { editedLines, type EditedLine } from "./substitutions.ts";
import { tokenLines } from "./tokens.ts";

/** The expression that the old body had in the parameter's place. `isEverywhere` if that accounts for its every mention. */
export function formerValue(
  { was, now }: Pair,
  parameter: Parameter,
): { text: string; isEverywhere: boolean } | undefined {
  const { name } = parameter;
  const [before, after] = [tokenLines(was.value), tokenLines(now.value).map((line) => unconverted(name, line))];
  const mentions = after.filter((line) => positionsOf(name, line).length > 0);
  if (!isNamed(parameter) || mentions.length === 0) return undefined;
  // `limit := 10` left the body, and the rest stayed.
  const definitions = before.filter((line) => isDefinitionOf(name, line));
  const defined = definitions.map((line) => line.slice(line.findIndex((token) => token.endsWith("=")) + 1));
  const replaced = editedLines(before, after).flatMap((line) => inPlaceOf(name, line) ?? []);
  const values = defined.length > 0 ? defined : replaced.map(({ tokens }) => tokens);
  const [tokens] = values;
  if (!tokens || values.some((other) => other.join() !== tokens.join())) return undefined;
  const pattern = tokens
    .map((token) => token.replace(/\W/g, (sign) => (sign < "\x80" ? `\\${sign}` : sign)))
    .join("\\s*");
  const text = new RegExp(pattern).exec(was.value)?.[0];
  const isConverted = after.flat().length < tokenLines(now.value).flat().length;
  const isEverywhere = defined.length > 0 ? defined.length === 1 : replaced.length === mentions.length && !isConverted;
  return text === undefined ? undefined : { text, isEverywhere };
}

/** A constant takes any type, so it may have stood where the parameter is now converted: `rune(mark)`. */
function unconverted(name: string, line: string[]): string[] {
  const isConversion = (i: number): boolean =>
    /^(u?int\d*|float\d+|byte|rune|string)$/.test(line[i] ?? "") && line.slice(i + 1, i + 4).join("") === `(${name})`;
  return line.filter((_, i) => ![i, i - 1, i - 3].some(isConversion));
}

/** Where a variable is mentioned. A field or a literal's key may have its name. */
function positionsOf(name: string, line: string[]): number[] {
  return line.flatMap((token, i) => (token === name && line[i - 1] !== "." && line[i + 1] !== ":" ? [i] : []));
}

function isDefinitionOf(name: string, [first, second, third]: string[]): boolean {
  return (
    (first === name && second === ":=") || ((first === "const" || first === "var") && second === name && third === "=")
  );
}

function inPlaceOf(name: string, { was, now }: EditedLine): { tokens: string[] } | undefined {
  const positions = positionsOf(name, now);
  const [start] = positions;
  const length = (was.length - now.length) / positions.length + 1;
  if (start === undefined || !Number.isInteger(length) || length < 1) return undefined;
  const tokens = was.slice(start, start + length);
  const restored = now.flatMap((token, i) => (positions.includes(i) ? tokens : [token]));
  return restored.join(" ") === was.join(" ") ? { tokens } : undefined;
}
