import { FAMILIES, type Family, type Rule } from "../rules/rule.ts";

const FAMILY_SUMMARIES: Record<Family, string> = {
  migration: "A change left half done: a declaration moved on, and a use of it stayed behind",
  mismatch: "Types that do not fit, so the code does not compile",
  "typed-nil": "A nil pointer, slice, map or function inside an interface that is then not nil",
  receiver: "A value where a pointer was meant, or the reverse",
  assertion: "Code that compiles, then panics or garbles a value",
};

/** A rule's page in Markdown. `docs/rules/` holds these, and `typemend explain` prints them. */
export function rulePage(rule: Rule): string {
  const { summary, problem, reason, before, wrong, right, silent } = rule.doc;
  const effect = rule.severity === "error" ? "the code does not compile" : "the code compiles and misbehaves";
  return blocks(
    `# ${rule.name}`,
    `${summary}.`,
    `Family: \`${rule.family}\`. Severity: ${rule.severity} (${effect}).`,
    ...["## What goes wrong", problem],
    ...["## Why Go works that way", reason],
    ...(before ? ["## Before the change", fenced("go", before)] : []),
    ...["## Wrong", fenced("go", wrong)],
    ...["## Right", fenced("go", right)],
    ...["## When it stays silent", silent],
    ...switchSection(rule),
  );
}

function switchSection({ name, severity, offByDefault }: Rule): string[] {
  const state = offByDefault ? "on" : "off";
  return [
    `## Turning it ${state}`,
    `${offByDefault ? "It is off by default. " : ""}In \`.github/typemend.yml\`:`,
    fenced("yaml", `rules:\n  ${name}: ${state}`),
    severity === "warning"
      ? `To silence one finding, write \`//typemend:ignore ${name} REASON\` on its line or above it.`
      : "That hides the finding. The build still fails, and so does the check.",
  ];
}

/** The rules in Markdown, a section for each family. `entry` words one rule's item. */
export function ruleList(
  rules: readonly Rule[],
  entry: (rule: Rule) => string,
  families: readonly Family[] = FAMILIES,
): string {
  return blocks(
    ...families.flatMap((family) => [
      `## ${family}`,
      `${FAMILY_SUMMARIES[family]}.`,
      rules
        .filter((rule) => rule.family === family)
        .toSorted((a, b) => a.name.localeCompare(b.name, "en"))
        .map((rule) => `- ${entry(rule)}: ${rule.doc.summary}${rule.offByDefault ? " (off by default)" : ""}`)
        .join("\n"),
    ]),
  );
}

function fenced(language: string, code: string): string {
  return `\`\`\`${language}\n${code.replace(/^\n+|\s+$/g, "")}\n\`\`\``;
}

function blocks(...texts: string[]): string {
  return `${texts
    .map((text) => text.trim())
    .filter(Boolean)
    .join("\n\n")}\n`;
}
