import { identical, type GoType } from "../../checker/go-type.ts";
import { called } from "../../syntax/code.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isCommaOk } from "../../semantic/declared-variable.ts";
import { findRoutes, proposeRoutes } from "../../repair/convert/search.ts";
import { valueAt, type Value } from "../../repair/convert/step.ts";
import { labelOf } from "../../fix/label.ts";
import type { Program } from "../../checker/program.ts";
import { embeds } from "../../repair/reasons/members.ts";
import { whyNoDowncast } from "../../repair/reasons/unrelated-types.ts";
import { besideChange } from "../../repair/definitions/changed-definition.ts";

const WHY =
  "An assertion asks which type an interface value holds. Any other value has just the type that it is declared with.";

export const needlessAssertion: ErrorRule = {
  name: "needless-assertion",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A type assertion or type switch is applied to a value that is not an interface",
    problem: "An assertion is left over from when the value was an `any`, or is written where a conversion was meant.",
    reason: WHY,
    wrong: 'package example\n\nfunc Title(page map[string]string) string {\n\treturn page["title"].(string)\n}\n',
    right: 'package example\n\nfunc Title(page map[string]string) string {\n\treturn page["title"]\n}\n',
    silent:
      "There is no fix for a type switch, or for a `v, ok :=` assertion of a concrete type, since the branches that depend on it have to go too.",
  },
  async diagnose(error, context) {
    if (error.code !== "InvalidAssert" && error.code !== "InvalidTypeSwitch") return undefined;
    const node = context.file(error.at.path)?.nodeAt(error.at);
    const value = node && (await valueAt(context, node));
    if (!node || !value) return undefined;
    const assertion = node.parent?.type === "type_assertion_expression" ? node.parent : undefined;
    return {
      at: assertion ?? node,
      message: `${quote(node)} is ${aType(value.type)}, not an interface, so there is no type to ${assertion ? "assert" : "switch on"}`,
      explanation: `${WHY} ${await advice(context.program, value.type, assertion?.field("type"))}`,
      candidates: await besideChange(
        context,
        [node],
        assertion ? await replacements(context, assertion, node, value) : [],
      ),
    };
  },
};

async function advice(program: Program, given: GoType, written: Node | undefined): Promise<string> {
  const asserted = written && (await program.evaluate(written.text, written))?.type;
  if (asserted && (await embeds(program, asserted, given))) return whyNoDowncast(given, asserted);
  if (given.elem?.kind !== "interface") return "Use it as it is, or convert it.";
  return given.kind === "pointer"
    ? "Assert what it points to."
    : "Its elements are interface values, so assert each of them in a loop.";
}

async function replacements(context: RuleContext, assertion: Node, node: Node, value: Value): Promise<Candidate[]> {
  const written = assertion.field("type");
  const type = written && (await context.program.evaluate(written.text, written))?.type;
  if (!type) return [];
  const site = withParentheses(assertion);
  if (isCommaOk(assertion)) {
    if (type.kind !== "interface") return [];
    const label = labelOf(
      [`test ${quote(node)} as an interface value`],
      [`The answer is the same for every ${quote(value.type)}.`],
    );
    return propose(context, node, label, async (draft) =>
      draft.rewrite(node, called((await draft.goVersion()) >= 18 ? await draft.builtin("any") : "interface{}", node)),
    );
  }
  if (
    identical(type, value.type) ||
    (type.kind === "interface" && (await context.program.relation(value.type, type)).assignable)
  ) {
    return propose(context, node, labelOf(["remove the assertion"]), (draft) => draft.rewrite(site, node));
  }
  const goal = { context, type, site: assertion };
  return proposeRoutes(await findRoutes(value, goal), goal);
}
