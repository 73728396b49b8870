import { format, resolveConfig } from "prettier";
import { ruleList, rulePage } from "../src/cli/rule-page.ts";
import { settingsJsonSchema } from "../src/config/json-schema.ts";
import { RULES } from "../src/rules/index.ts";

export const RULE_PAGES = "docs/rules";

const INDEX_HEAD = `# Rules

\`typemend explain RULE\` prints any of these pages. They are made from each rule's \`doc\` by \`npm run docs:rules\`.

A rule's family is not always the one that its name suggests: \`missing-assertion\` is a \`mismatch\`, because the code does
not compile, and \`wrong-form\` is about \`receiver\`s. Settings and comments that name a family go by this list.

`;

/** The files that are made from the source, by their paths in the repository. */
export async function generatedDocs(): Promise<Map<string, string>> {
  const files: [string, string][] = [
    ["docs/typemend.schema.json", JSON.stringify(settingsJsonSchema())],
    [`${RULE_PAGES}/README.md`, INDEX_HEAD + ruleList(RULES, ({ name }) => `[${name}](${name}.md)`)],
    ...RULES.map((rule): [string, string] => [`${RULE_PAGES}/${rule.name}.md`, rulePage(rule)]),
  ];
  const style = await resolveConfig("package.json");
  const formatted = new Map<string, string>();
  for (const [filepath, text] of files) formatted.set(filepath, await format(text, { ...style, filepath }));
  return formatted;
}
