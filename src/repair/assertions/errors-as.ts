import { isError } from "../../checker/go-type.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { namesFor } from "../../fix/type-names.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Case, CommaOk, Site } from "../../semantic/assertions/site.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { movedName } from "./comma-ok.ts";
import { usesOf } from "../../semantic/receivers/variable.ts";

/** The fix that makes a checked assertion or a type switch look through wrappers. */
export async function unwrapFixes(context: RuleContext, site: Site): Promise<Candidate[]> {
  const { operand } = site;
  if (!operand || !isError((await context.program.expression(operand))?.type)) return [];
  if (site.form === "commaOk") {
    const name = (await context.program.file(site.node)).goVersion >= 26 ? "AsType" : "As";
    return propose(context, site.node, labelOf([`use \`errors.${name}\``]), (draft) =>
      name === "AsType" ? toAsType(draft, site, operand) : toAs(draft, site, operand),
    );
  }
  if (site.form !== "case") return [];
  const hasOthers = typesIn(site.clause.parent).filter(({ text }) => text !== "nil").length > 1;
  const label = labelOf(["use `errors.As`"], [hasOthers ? "The other cases now match wrapped errors too." : undefined]);
  return propose(context, site.clause.parent ?? site.node, label, (draft) => switchToAs(draft, site, operand));
}

async function toAsType(draft: Draft, { node, type }: CommaOk, operand: Node): Promise<void> {
  draft.insert(node.path, node.start, `${await draft.member("errors", "AsType")}[${type.text}](`);
  draft.replace({ path: node.path, start: operand.end, end: node.end }, ")");
}

async function toAs(draft: Draft, { node, type, statement, value, ok }: CommaOk, operand: Node): Promise<void> {
  const header = statement.parent?.type === "if_statement" ? statement.parent : undefined;
  const whole = header ?? statement;
  if (whole.parent?.type !== "statement_list") withhold("there is no room for a declaration");
  if (statement.type !== "short_var_declaration") withhold("a failure would no longer clear the variable");
  let target = `${await draft.builtin("new")}(${type.text})`;
  if (value.text !== "_") {
    if (!(await isDeclaredHere(draft, value))) withhold("a failure would no longer clear the variable");
    const name = header ? await movedName(draft, value, `${value.text}Err`) : value.text;
    draft.before(whole, [`var ${name} ${type.text}`]);
    target = `&${name}`;
  }
  const call = `${await draft.member("errors", "As")}(${operand.text}, ${target})`;
  const [onlyTest, ...more] = await usesOf(draft.program, ok);
  const condition = header?.field("condition");
  // `if v, ok := err.(*T); ok && ...` needs no flag, since the call still comes first.
  if (condition && onlyTest && more.length === 0 && /^!?$/.test(node.file.slice(condition.start, onlyTest.start))) {
    draft.replace({ path: node.path, start: statement.start, end: condition.start }, "");
    draft.replace(onlyTest, call);
  } else {
    draft.replace(statement, `${ok.text} ${(await isDeclaredHere(draft, ok)) ? ":=" : "="} ${call}`);
  }
}

async function isDeclaredHere({ program }: Draft, name: Node): Promise<boolean> {
  const declaration = (await program.expression(name))?.object?.declaration;
  return name.text !== "_" && declaration !== undefined && sameSpan(declaration, name);
}

function typesIn(statement: Node | undefined): Node[] {
  return statement?.children.flatMap((clause) => (clause.type === "type_case" ? clause.fields("type") : [])) ?? [];
}

/** `switch e := err.(type) { case *T: ... }` becomes `var t *T; switch { case errors.As(err, &t): ... }`. */
async function switchToAs(draft: Draft, site: Case, operand: Node): Promise<void> {
  const statement = site.clause.parent ?? withhold("there is no switch");
  if (statement.field("initializer") || statement.parent?.type !== "statement_list")
    withhold("there is no room for a declaration");
  if (!(await isRepeatable(draft.program, operand))) withhold("the error would be made once for each case");
  const alias = statement.field("alias")?.children[0];
  const brace = statement.file.bytes.indexOf("{", operand.end);
  draft.replace({ path: statement.path, start: (alias ?? operand).start, end: brace }, "");
  for (const clause of statement.children.filter(({ type }) => type.endsWith("_case"))) {
    const uses = alias ? await usesOf(draft.program, alias, clause) : [];
    const types = clause.fields("type");
    const only = types.length === 1 && uses.length > 0 && types[0]?.text !== "nil" ? types[0] : undefined;
    const asked = only && (await draft.program.expression(only))?.type;
    const name = asked && (await draft.name(...namesFor(asked), "target"));
    if (name) draft.before(statement, [`var ${name} ${only.text}`]);
    for (const type of types) draft.replace(type, await testFor(draft, operand, type, name));
    for (const use of uses) if (name ?? use.text !== operand.text) draft.replace(use, name ?? operand.text);
  }
}

async function testFor(draft: Draft, operand: Node, type: Node, variable: string | undefined): Promise<string> {
  if (type.text === "nil") return `${operand.text} == nil`;
  const target = variable ? `&${variable}` : `${await draft.builtin("new")}(${type.text})`;
  return `${await draft.member("errors", "As")}(${operand.text}, ${target})`;
}
