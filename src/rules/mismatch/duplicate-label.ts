import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import type { ErrorRule } from "../rule.ts";

const example = (second: string): string => `package example

func Drain(a, b chan int) {
next:
	for range a {
		continue next
	}
${second}:
	for range b {
		continue ${second}
	}
}
`;

export const duplicateLabel: ErrorRule = {
  name: "duplicate-label",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "Two statements of one function have the same label",
    problem: "A labelled loop was copied, or two branches each added one.",
    reason: "A label's scope is its whole function, not the block that it stands in.",
    wrong: example("next"),
    right: example("next2"),
    silent:
      "There is no fix if a `goto` names the label, or if one statement is inside the other: either may be meant.",
  },
  async diagnose(error, context) {
    const label = error.code === "DuplicateLabel" ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
    const statement = label?.closest("labeled_statement");
    const owner = label?.closest(...FUNCTIONS);
    if (!label || !statement || !owner) return undefined;
    const labels = owner.descendants("label_name").filter((name) => name.closest(...FUNCTIONS) === owner);
    const namesakes = labels.filter(({ text }) => text === label.text);
    const declarations = namesakes.filter(({ parent }) => parent?.type === "labeled_statement");
    const others = declarations.filter((name) => name !== label);
    const isAmbiguous =
      namesakes.some(({ parent }) => parent?.type === "goto_statement") ||
      others.some(({ parent }) => parent && (contains(parent, statement) || contains(statement, parent)));
    const name = unusedName(label, labels, declarations.indexOf(label));
    return {
      at: label,
      message: `The label ${quote(label)} is declared twice in this function`,
      explanation: "A label's scope is its whole function, so each needs a name of its own.",
      related: others.map((at) => ({ at, message: "It is declared here too" })),
      candidates: isAmbiguous
        ? []
        : await propose(context, label, labelOf([`rename it to ${quote(name)}`]), (draft) => {
            for (const use of namesakes.filter((one) => contains(statement, one))) draft.replace(use, name);
          }),
    };
  },
};

/** Each repeat of a label gets a number of its own, so that their fixes go together. */
function unusedName({ text }: Node, labels: Node[], repeat: number): string {
  const numbered = Array.from({ length: labels.length + repeat }, (_, index) => `${text}${index + 2}`);
  return numbered.filter((name) => !labels.some((label) => label.text === name))[repeat - 1] ?? text;
}
