import type { Program } from "../checker/program.ts";
import { asCall, FUNCTIONS, unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { contains, sameSpan, type Span } from "../syntax/span.ts";
import { statementAround } from "../syntax/statements.ts";
import { livenessBefore } from "../semantic/local-flow.ts";
import { targetsOf } from "../semantic/sole-value.ts";

const KEYWORDS = new Set(
  (
    "break case chan const continue default defer else fallthrough for func go goto if import interface map " +
    "package range return select struct switch type var"
  ).split(" "),
);

interface Claim {
  name: string;
  /** The block that the name is declared in. Nothing at package level. */
  scope?: Span;
  owner: Span;
}

// Fixes are built one by one and applied together, so each must know the names that the others took.
const CLAIMS = new WeakMap<Program, Claim[]>();

/** The first of the wishes that clashes with nothing at this place, or else the first with a number. */
export async function freshName(program: Program, at: Node, wishes: string[], taken: Set<string>): Promise<string> {
  const names = wishes.filter((wish) => /^[\p{L}_][\p{L}\d_]*$/u.test(wish) && wish !== "_" && !KEYWORDS.has(wish));
  const statement = statementAround(at);
  const scope = statement.parent?.type === "statement_list" ? statement.parent : undefined;
  const mentioned = new Set(
    (scope ?? statement)
      .descendants("identifier")
      .filter(isNotKey)
      .map(({ text }) => text),
  );
  for (let attempt = 0; ; attempt++) {
    const name = names[attempt] ?? `${names[0] ?? "value"}${attempt - names.length + 2}`;
    if (taken.has(name) || mentioned.has(name) || (await program.lookup(name, at))) continue;
    if (claim(program, { name, scope, owner: at })) return name;
  }
}

/** A name for a variable that holds this expression: `name` for `u.Name()`. It may be empty. */
export function nameAfter(expression: Node): string {
  const node = unparenthesized(expression);
  const inner =
    asCall(node)?.callee ?? node.field("field") ?? node.field("name") ?? node.field("type") ?? node.field("operand");
  if (inner) return nameAfter(inner);
  return node.type.endsWith("identifier")
    ? unexported(node.text.replace(/^(?:[gG]et|[nN]ew|[mM]ust)(?=[A-Z])/, ""))
    : "";
}

/** `URLPath` becomes `urlPath`. */
export function unexported(name: string): string {
  return name.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}{2})|^\p{Lu}+/u, (initials) => initials.toLowerCase());
}

/**
 * Whether `value, name := ...` may go before this statement: no later code sees the variable
 * that it would overwrite or shadow, and none declares the name alone.
 */
export async function mayRedeclare(program: Program, statement: Node, name: string): Promise<boolean> {
  const list = statement.parent;
  if (list?.type !== "statement_list") return false;
  const existing = await program.lookup(name, statement);
  if (existing && !["local", "result"].includes(existing.kind)) return false;
  const scope = FUNCTIONS.includes(list.parent?.parent?.type ?? "") ? list.parent?.parent : list;
  const declared = existing?.declaration && statement.file.nodeAt(existing.declaration);
  const later = list.children.slice(list.children.indexOf(statement));
  const declaresAlone = (other: Node): boolean =>
    other.type === "var_declaration"
      ? other.descendants("var_spec").some((spec) => spec.fields("name").some(({ text }) => text === name))
      : other.type === "short_var_declaration" &&
        targetsOf(other).some(({ text }) => text === name) &&
        targetsOf(other).every(({ text }) => text === name || text === "_");
  if (later.some(declaresAlone)) return false;
  if (!declared) return true;
  if (scope && contains(scope, declared)) return (await livenessBefore(program, declared, statement)).isLive === "no";
  const rest = { path: list.path, start: statement.start, end: list.end };
  const returnsIt =
    existing.kind === "result" &&
    later.flatMap((other) => other.descendants("return_statement")).some(({ children }) => children.length === 0);
  return !returnsIt && !(await program.references(declared)).some((use) => contains(rest, use));
}

function claim(program: Program, wish: Claim): boolean {
  const claims = CLAIMS.get(program) ?? [];
  const shareScope = ({ scope }: Claim): boolean =>
    !scope || !wish.scope ? scope === wish.scope : contains(scope, wish.scope) || contains(wish.scope, scope);
  if (claims.some((other) => other.name === wish.name && !sameSpan(other.owner, wish.owner) && shareScope(other)))
    return false;
  CLAIMS.set(program, claims);
  claims.push(wish);
  return true;
}

/** A key that is a variable is in scope, so looking the name up finds it. */
function isNotKey(identifier: Node): boolean {
  return identifier.parent?.parent?.field("key") !== identifier.parent;
}
