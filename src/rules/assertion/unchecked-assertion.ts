import * as z from "zod";
import type { GoType } from "../../checker/go-type.ts";
import * as schema from "../../checker/schemas.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { hoist, movedText } from "../../fix/hoist.ts";
import { failIf } from "../../fix/pass-error.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Warning, WarningRule } from "../rule.ts";
import { verdictsOn } from "../../semantic/assertions/verdict.ts";
import { definedBy, namesFor } from "../../repair/assertions/naming.ts";

const unchecked = z.object({ at: schema.span, asked: schema.type, inspected: z.boolean() });

export const uncheckedAssertion: WarningRule = {
  name: "unchecked-assertion",
  family: "assertion",
  severity: "warning",
  offByDefault: true,
  doc: {
    summary: "A type assertion has no `ok`, and panics on any other type",
    problem: "A value that the author did not expect, `nil` included, stops the program where an error would do.",
    reason:
      "An assertion with one result has no way to say that it failed. With two, it gives the zero value and `false`.",
    wrong: `package example

func Name(options map[string]any) (string, error) {
	name := options["name"].(string)
	return name, nil
}
`,
    right: `package example

import "fmt"

func Name(options map[string]any) (string, error) {
	name, ok := options["name"].(string)
	if !ok {
		return "", fmt.Errorf("got %T, want string", options["name"])
	}
	return name, nil
}
`,
    silent:
      "Nothing is reported after a test of the value's type, or where another rule knows that the assertion fails. " +
      "A fix is offered only where the function returns an error, or is a test.",
  },
  async inspect(context) {
    const failing = await verdictsOn(context, "ownCase", "otherType", "defaultType", "json", "certain", "void");
    const warnings: Warning[] = [];
    for (const { at, asked, inspected } of await context.program.ask(
      "uncheckedAssertions",
      {},
      schema.list(unchecked),
    )) {
      const node = context.file(at.path)?.nodeAt(at);
      const operand = node?.field("operand");
      if (!node || !operand || inspected || failing.some(({ flow }) => sameSpan(flow.at, at))) continue;
      warnings.push(diagnose(context, node, operand, asked));
    }
    return warnings;
  },
};

function diagnose(context: RuleContext, node: Node, operand: Node, asked: GoType): Warning {
  const label = {
    title: "Check the assertion and return an error",
    consequence: "Callers get an error where there was a panic.",
  };
  // The inner one of two assertions is fixed first, since both fixes would move the same text.
  const isOuter = operand.descendants("type_assertion_expression").length > 0;
  return {
    at: node,
    message: `${quote(node)} panics unless ${quote(operand)} holds ${aType(asked)}`,
    explanation: "With a second result, as in `value, ok := x.(T)`, a failure can be handled.",
    candidates: isOuter ? [] : () => propose(context, node, label, (draft) => check(draft, node, operand, asked)),
  };
}

async function check(draft: Draft, node: Node, operand: Node, asked: GoType): Promise<void> {
  const ok = await draft.companion("ok", "isType", "matches");
  const failure = await failIf(draft, `!${ok}`, await errorFor(draft, operand, asked));
  const variable = definedBy(node);
  const statement = variable?.parent?.parent;
  if (variable && statement?.parent?.type === "statement_list") {
    draft.insert(node.path, variable.end, `, ${ok}`);
    draft.after(statement, failure);
  } else {
    const name = await draft.name(...namesFor(node), "value", `${operand.text}Value`);
    await hoist(draft, node, [`${name}, ${ok} := ${movedText(node)}`, ...failure]);
    draft.rewrite(node, name);
  }
}

async function errorFor(draft: Draft, operand: Node, asked: GoType): Promise<string> {
  if (!(await isRepeatable(draft.program, operand))) {
    return `${await draft.member("errors", "New")}(${JSON.stringify(`value is not of type ${asked.text}`)})`;
  }
  const format = JSON.stringify(`got %T, want ${asked.text.replaceAll("%", "%%")}`);
  return `${await draft.member("fmt", "Errorf")}(${format}, ${movedText(operand)})`;
}
