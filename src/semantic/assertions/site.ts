import { identical } from "../../checker/go-type.ts";
import { asCall, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";
import type { AssertionFlow } from "./flows.ts";

/** How the source asks for a type. */
export type Site = Plain | CommaOk | Case | Target | Unwritten;

interface Asking {
  node: Node;
  /** The expression whose type is in question, where the site shows it. */
  operand?: Node;
}

/** `x.(T)` or `Get[T](x)`, with one result. */
export interface Plain extends Asking {
  form: "plain";
  type: Node;
}

/** The same, or `errors.AsType[T](err)`, assigned to a value and an `ok`. */
export interface CommaOk extends Asking {
  form: "commaOk";
  type: Node;
  statement: Node;
  value: Node;
  ok: Node;
}

export interface Case extends Asking {
  form: "case";
  clause: Node;
}

/** `errors.As(err, &target)` */
export interface Target extends Asking {
  form: "target";
  target: Node;
}

/** A call whose type argument is inferred, or is not what it returns. */
interface Unwritten extends Asking {
  form: "unwritten";
}

export async function siteOf(
  context: RuleContext,
  flow: Pick<AssertionFlow, "at" | "asked" | "unwraps">,
): Promise<Site | undefined> {
  const node = context.file(flow.at.path)?.nodeAt(flow.at);
  if (!node) return undefined;
  if (node.parent?.type === "type_case") {
    return { form: "case", node, clause: node.parent, operand: node.parent.parent?.field("value") };
  }
  const call = asCall(node);
  if (!call) return assertionSite(node, node.field("type"), node.field("operand"));

  const { type: signature } = (await context.program.expression(call.callee)) ?? {};
  const targetIndex = signature?.params?.findLastIndex(({ type }) => type.empty) ?? -1;
  const [operand, target] = [call.args[targetIndex - 1], call.args[targetIndex]];
  if (flow.unwraps && target) return { form: "target", node, operand, target };
  const result = (await context.program.expression(node))?.type;
  const returnsAsked = identical(result?.kind === "tuple" ? result.results?.[0]?.type : result, flow.asked);
  const site = assertionSite(
    node,
    returnsAsked ? typeArgumentOf(node) : undefined,
    flow.unwraps ? call.args[0] : undefined,
  );
  const isPairWithOk = result?.results?.[1]?.type.kind === "bool" && site.form === "commaOk";
  return result?.kind !== "tuple" || isPairWithOk ? site : { form: "unwritten", node };
}

export function assertionSite(node: Node, type: Node | undefined, operand: Node | undefined): Site {
  if (!type) return { form: "unwritten", node, operand };
  const results = withParentheses(node).parent;
  const statement = results?.children.length === 1 ? results.parent : undefined;
  const receivers = statement?.type === "var_spec" ? statement.fields("name") : statement?.field("left")?.children;
  const [value, ok] = results === statement?.field("left") ? [] : (receivers ?? []);
  if (!statement || !value || !ok) return { form: "plain", node, operand, type };
  const whole = statement.type === "var_spec" ? statement.parent : undefined;
  return { form: "commaOk", node, operand, type, statement: whole ?? statement, value, ok };
}

/** The grammar has three readings of `f[T](x)`. */
function typeArgumentOf(call: Node): Node | undefined {
  const callee = asCall(call)?.callee;
  const written =
    (call.field("type_arguments") ?? callee?.field("type_arguments"))?.children ?? callee?.fields("index");
  const [only] = written?.length === 1 ? written : [];
  return only?.type === "type_elem" ? only.children[0] : only;
}

/** Whether the code only wants to know if the assertion holds. */
export function isProbe(site: Site): boolean {
  if (site.form === "commaOk") return site.value.text === "_";
  return site.form === "plain" && site.node.parent?.parent?.field("left")?.text === "_";
}

/** The statements that run on a match: those of the `case`, or of `if _, ok := x.(T); ok`. */
export function branchOf(site: Site): Node[] {
  if (site.form === "case") return site.clause.children.find(({ type }) => type === "statement_list")?.children ?? [];
  const header = site.form === "commaOk" && site.statement.parent;
  const isOnOk = header && header.field("condition")?.text === site.ok.text;
  return (isOnOk && header.field("consequence")?.children[0]?.children) || [];
}
