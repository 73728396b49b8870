import { identical, type GoType } from "../../checker/go-type.ts";
import { asCall, FUNCTIONS, unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains, type Span } from "../../syntax/span.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate, Note } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { aliasSetOf } from "../../semantic/holders.ts";
import { isWrittenBetween, livenessAfter } from "../../semantic/local-flow.ts";
import { variableOf, writerOf } from "../../semantic/variables.ts";

/** Turns `*I` into `I` wherever the pointer at a node comes from or goes. Nothing if the pointer serves a purpose. */
export async function removePointer(
  context: RuleContext,
  at: Node,
  pointer: GoType,
): Promise<{ candidates: Candidate[]; notes: Note[] } | undefined> {
  const web = await aliasSetOf(context.program, at, pointer);
  const nodesAt = (spans: Span[]): Node[] => spans.flatMap((span) => context.file(span.path)?.nodeAt(span) ?? []);
  const declarations = nodesAt(web.declarations);
  if (web.needed || declarations.some((node) => asCall(node)?.callee.text === "new")) return undefined;
  if ((await Promise.all(declarations.map((name) => isOutParameter(context, name)))).some(Boolean)) return undefined;
  const stars = [...new Set((await Promise.all(declarations.map((node) => starsOf(context, node, pointer)))).flat())];
  const addresses = nodesAt(web.addresses);
  const areLive = await Promise.all(addresses.map((address) => seesLaterValues(context, address)));
  if (stars.length + addresses.length === 0 || areLive.some(Boolean)) return undefined;

  const title =
    stars.length > 0 ? `Declare it as ${quote(pointer.elem ?? pointer)}, without the \`*\`` : "Remove the `&`";
  const consequence = consequenceOf(stars);
  const label = { title, consequence };
  const candidates = await propose(context, at, label, (draft) => {
    for (const { path, start } of stars) draft.replace({ path, start, end: start + 1 }, "");
    for (const unary of [...addresses, ...nodesAt(web.dereferences)]) {
      const operand = unaryOperand(unary, "&") ?? unaryOperand(unary, "*");
      if (operand) draft.rewrite(withParentheses(unary), operand);
    }
  });
  const notes = (stars.length > 0 ? stars : addresses).map((node) => ({
    at: node,
    message: `${quote(node)} is written here`,
  }));
  return { candidates, notes: notes.slice(0, 4) };
}

/** A value that is assigned to a parameter and never read was meant for the caller, though it lacks its `*`. */
async function isOutParameter({ program }: RuleContext, name: Node): Promise<boolean> {
  const [use] = name.parent?.type === "parameter_declaration" ? await program.references(name) : [];
  const variable = use && (await variableOf(program, name.file.nodeAt(use)));
  const targets = variable?.uses.filter((other) => writerOf(other)) ?? [];
  return (await Promise.all(targets.map((target) => livenessAfter(program, target)))).some(
    ({ isLive }) => isLive === "no",
  );
}

/** Each `*I` in the type of a declared name, an unnamed result, a literal or a call of `make`. */
async function starsOf(context: RuleContext, declaration: Node, pointer: GoType): Promise<Node[]> {
  const written = writtenType(declaration);
  const stars: Node[] = [];
  for (const node of written?.descendants("pointer_type", "type_identifier") ?? []) {
    const type = (await context.program.expression(node))?.type;
    if (node.type === "pointer_type" && identical(type, pointer)) stars.push(node);
    else if (node === written && type?.named?.declaration && type.elem) {
      const name = context.file(type.named.declaration.path)?.nodeAt(type.named.declaration);
      if (name) stars.push(...(await starsOf(context, name, pointer)));
    }
  }
  return stars;
}

function writtenType(node: Node): Node | undefined {
  const { parent } = node;
  if (parent?.fields("name").includes(node) && parent.type !== "qualified_type") return parent.field("type");
  if (node.type === "composite_literal") return node.field("type");
  const call = asCall(node);
  if (call) return call.callee.text === "make" ? call.args[0] : call.callee;
  // An unnamed result or parameter is declared where its type starts.
  if (node.type === "identifier") return undefined;
  return parent?.start === node.start && parent.type.endsWith("_type") ? parent : node;
}

/** Whether the variable behind a `&x` may be assigned while the pointer is in use, which a copy would not notice. */
async function seesLaterValues(context: RuleContext, address: Node): Promise<boolean> {
  const operand = unaryOperand(address, "&") ?? address;
  const answer = await isWrittenBetween(context.program, operand, address);
  if (answer === "yes") return true;
  // Local flow ends with the function, and the pointer may outlive it. Stores through the pointer itself are the web's to find.
  const { declaration } = (await context.program.expression(operand))?.object ?? {};
  const uses = declaration ? await context.program.references(declaration) : [];
  return uses.some((span) => {
    const name = context.file(span.path)?.nodeAt(span);
    const use = name?.parent?.field("field") === name ? name?.parent : name;
    const isLocal = use?.closest(...FUNCTIONS) === address.closest(...FUNCTIONS) && use?.type === "identifier";
    return (
      use !== undefined &&
      writerOf(use) !== undefined &&
      !(isLocal && declaration && isDeclaredIn(address, declaration))
    );
  });
}

function isDeclaredIn(code: Node, declaration: Span): boolean {
  const owner = code.closest(...FUNCTIONS);
  return owner !== undefined && contains(owner, declaration);
}

function consequenceOf(stars: Node[]): string | undefined {
  const exported = stars
    .map((star) =>
      star.closest(
        "block",
        "field_declaration",
        "method_elem",
        "method_declaration",
        "function_declaration",
        "var_spec",
        "type_spec",
      ),
    )
    .map((owner) => owner?.field("name"))
    .find((name) => name && /^\p{Lu}/u.test(name.text) && !name.closest("block"));
  return exported && `${quote(exported)} is exported, so code outside this module that uses it has to change too.`;
}
