import type { Command, Option } from "commander";
import { unknownName } from "../config/names.ts";
import { Failure } from "../failure.ts";

const ROOT_FLAGS = ["--help", "-h", "--version", "-V"];
const HELP = "help";

export interface CommandLine {
  /** As Commander reads them. */
  args: string[];
  /** Whether the word `review` was left out. */
  isBare: boolean;
  /** What stands where a command would, if it is none. It is then the first of the packages. */
  leadingWord?: string;
}

/** Reads a command line as Go's tools would: `-fix` and `-fix=true` are `--fix`, and with no command it is a review. */
export function readCommandLine(typed: string[], program: Command): CommandLine {
  const named = (word?: string): Command | undefined =>
    program.commands.find((command) => [command.name(), ...command.aliases()].includes(word ?? ""));
  const review = named("review") ?? program;
  const at = firstWord(typed, review.options);
  const word = typed[at];
  if (word === HELP) return { args: typed, isBare: false };

  const command = named(word);
  const rest = spelledOut(command ? typed.toSpliced(at, 1) : typed, (command ?? review).options);
  if (command) return { args: [command.name(), ...rest], isBare: word !== command.name() };
  return {
    args: ROOT_FLAGS.includes(rest[0] ?? "") ? rest : [review.name(), ...rest],
    isBare: true,
    leadingWord: word,
  };
}

function firstWord(typed: string[], options: readonly Option[]): number {
  for (let at = 0; at < typed.length && typed[at] !== "--"; at++) {
    const text = typed[at] ?? "";
    if (!text.startsWith("-")) return at;
    if (optionFor(text, options)?.required) at++;
  }
  return -1;
}

function spelledOut(typed: string[], options: readonly Option[]): string[] {
  const args: string[] = [];
  for (let at = 0; at < typed.length; at++) {
    const text = typed[at] ?? "";
    if (text === "--") return [...args, ...typed.slice(at)];
    const [, name, value] = /^(--?[^=-][^=]*)(?:=(.*))?$/s.exec(text) ?? [];
    if (name === undefined) {
      args.push(text);
      continue;
    }
    const option = optionFor(name, options);
    const flag = option?.long ?? option?.short ?? rootFlag(name, options);
    if (option?.required) args.push(flag, ...(value === undefined ? typed.slice(++at, at + 1) : [value]));
    else if (isOn(flag, value)) args.push(flag);
  }
  return args;
}

function optionFor(name: string, options: readonly Option[]): Option | undefined {
  return options.find(({ long, short }) => [long, short].some((flag) => flag && isSameFlag(flag, name)));
}

function rootFlag(name: string, options: readonly Option[]): string {
  const flag = ROOT_FLAGS.find((known) => isSameFlag(known, name));
  if (flag) return flag;
  const known = [...options.flatMap(({ long }) => long ?? []), "--help", "--version"];
  throw new Failure(`${unknownName(name, "an option", known)} Add \`--help\` to see them all.`);
}

function isSameFlag(a: string, b: string): boolean {
  return a.replace(/^--/, "-") === b.replace(/^--/, "-");
}

function isOn(flag: string, value = "true"): boolean {
  if (/^(1|t|true)$/i.test(value)) return true;
  if (/^(0|f|false)$/i.test(value)) return false;
  throw new Failure(`\`${flag}\` takes no value other than \`true\` or \`false\`.`);
}
