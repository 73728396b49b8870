import { matchName, unknownName } from "../config/names.ts";
import { Failure } from "../failure.ts";
import { RULES } from "../rules/index.ts";
import { FAMILIES, type Rule } from "../rules/rule.ts";
import { ruleList, rulePage } from "./rule-page.ts";
import { type Look, paragraph } from "./terminal/look.ts";

/** A rule's page, a family's rules, or without a name all rules. Piped, it is the Markdown as it is. */
export function explain(wanted: string | undefined, look: Look): string {
  const markdown = wanted === undefined ? ruleList(RULES, nameOf) : pageFor(wanted);
  return look.width === Infinity ? markdown : forTerminal(markdown, look);
}

function pageFor(wanted: string): string {
  const names = [...RULES.map(nameOf), ...FAMILIES];
  const name = matchName(wanted, names);
  const rule = RULES.find((candidate) => candidate.name === name);
  if (rule) return rulePage(rule);
  const family = FAMILIES.find((candidate) => candidate === name);
  if (family) return ruleList(RULES, nameOf, [family]);
  throw new Failure(`${unknownName(wanted, "a rule", names)} \`typemend explain\` lists them all.`);
}

function nameOf({ name }: Rule): string {
  return name;
}

function forTerminal(markdown: string, look: Look): string {
  const { colors } = look;
  let isCode = false;
  const lines = markdown.split("\n").flatMap((line) => {
    if (line.startsWith("```")) {
      isCode = !isCode;
      return [];
    }
    if (isCode) return [colors.cyan(`    ${line.replaceAll("\t", "    ")}`)];
    if (line.startsWith("#")) return [colors.bold(line.replace(/^#+ /, ""))];
    return line.startsWith("- ") ? paragraph("- ", line.slice(2), look) : paragraph("", line, look);
  });
  return lines.join("\n");
}
