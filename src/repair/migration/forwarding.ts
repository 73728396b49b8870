import type { GoObject } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { pointee } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";
import { forwardingName } from "./new-argument.ts";
import type { Sketch } from "./sketch.ts";

/** Gives a wrapper a new method of its interface, if each method that it has for that interface calls one field's. */
export async function forwardNewMethod(
  { draft, actions, doubts }: Sketch,
  wrapper: GoType,
  contract: GoType,
  method: GoObject,
): Promise<void> {
  const { program, context } = draft;
  const names = (await program.methods(contract)).map(({ name }) => name);
  const own = (await program.methods(await program.pointerTo(pointee(wrapper)))).filter(({ name }) =>
    names.includes(name),
  );
  const nodes = own.flatMap(
    ({ declaration: at }) => (at && context.file(at.path)?.nodeAt(at).closest("method_declaration")) ?? [],
  );
  const targetOf = (node: Node): string | undefined =>
    new RegExp(`\\b${receiverName(node)}\\.(\\w+)\\.${node.field("name")?.text ?? ""}\\(`).exec(node.text)?.[1];
  const [field, second] = new Set(nodes.map(targetOf));
  const last = nodes.toSorted((a, b) => a.start - b.start).at(-1);
  if (field === undefined || second !== undefined || nodes.some((node) => !targetOf(node)) || !last)
    withhold("the new method needs a body");

  const { params = [], results = [], variadic } = method.type;
  const declared: string[] = [];
  const passed: string[] = [];
  for (const [i, { name, type }] of params.entries()) {
    const dots = variadic && i === params.length - 1 ? "..." : "";
    const text = await draft.type(dots ? (type.elem ?? type) : type, last);
    const local = forwardingName({ name: name === receiverName(last) ? "" : name, type: text }, i);
    declared.push(`${local} ${dots}${text}`);
    passed.push(local + dots);
  }
  const returned = (await Promise.all(results.map(({ type }) => draft.type(type, last)))).join(", ");
  const header = `func ${last.field("receiver")?.text ?? ""} ${method.name}(${declared.join(", ")}) ${results.length > 1 ? `(${returned})` : returned}`;
  const call = `${results.length > 0 ? "return " : ""}${receiverName(last)}.${field}.${method.name}(${passed.join(", ")})`;
  draft.insert(last.path, last.file.lineEnd(last.endLine), `\n\n${header.trim()} {\n\t${call}\n}`);
  actions.push(`forward ${quote(method.name)} to ${quote(field)}`);
  doubts.push(`Check whether ${quote(method.name)} needs what the wrapper does around its other methods.`);
}

function receiverName(method: Node): string {
  return method.field("receiver")?.children[0]?.field("name")?.text ?? "_";
}
