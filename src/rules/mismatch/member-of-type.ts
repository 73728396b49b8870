import { aType, listed, quote } from "../../fix/quote.ts";
import { nameTheValue, valuesOf } from "../../repair/names/value-of-type.ts";
import { declaredHere } from "../../repair/reasons/explained.ts";
import { memberOnVariable } from "../../repair/reasons/members.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { ErrorRule } from "../rule.ts";

const WHY = "Fields and methods belong to the values of a type. Go has no static members.";
const FORM = "package example\n\ntype Form struct{ City string }\n\nfunc Town(f *Form) string {\n";

export const memberOfType: ErrorRule = {
  name: "member-of-type",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A field or method is selected on the name of a type",
    problem: "`Form.City` or `Form.Send()` is written where a value of the type is meant.",
    reason: `${WHY} \`Form.Send\` alone is a function that takes the receiver as its first argument.`,
    wrong: `${FORM}\treturn Form.City\n}\n`,
    right: `${FORM}\treturn f.City\n}\n`,
    silent: "There is a fix only if exactly one variable of the type is in scope.",
  },
  async diagnose(error, context) {
    if (!["MissingFieldOrMethod", "InvalidMethodExpr", "WrongArgCount"].includes(error.code)) return undefined;
    const { program } = context;
    const blamed = context.file(error.at.path)?.nodeAt(error.at);
    const selector =
      error.code === "WrongArgCount" ? asCall(blamed?.closest("call_expression"))?.callee : blamed?.parent;
    const [operand, name] = [selector?.field("operand"), selector?.field("field")];
    const facts = operand && (await program.expression(operand));
    if (!selector || !operand || !name || facts?.mode !== "type") return undefined;
    const { type } = facts;
    const member = await memberOnVariable(program, type, name);
    if (!member) return undefined;
    // With its receiver as the first argument, or not called at all, it is a method expression.
    const call = asCall(selector.parent);
    const lacksReceiver = call?.callee === selector && call.args.length === member.type.params?.length;
    if (member.kind === "method" && !lacksReceiver) return undefined;

    const values = await valuesOf(context, type, operand);
    const names = listed(
      values.map((value) => quote(value.name)),
      "or",
    );
    const otherwise = member.kind === "field" ? "a package-level variable" : "a plain function";
    return {
      at: selector,
      message: `${quote(operand)} is a type, but the ${member.kind} ${quote(name)} needs a value of it`,
      explanation:
        values.length > 0
          ? `${WHY} Select it on ${names}.`
          : `${WHY} Select it on a variable that holds ${aType(type)}, or use ${otherwise} if it belongs to no one value.`,
      related: declaredHere(member),
      candidates: await nameTheValue(context, operand, values),
    };
  },
};
