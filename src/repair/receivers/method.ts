import type { Node } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isKnownNotNil } from "../../semantic/local-flow.ts";

/** The parts of a method's declaration. */
export interface MethodSyntax {
  name: Node;
  /** The receiver's name, if it has one. */
  receiver?: Node;
  /** With its `*`, if it has one. */
  receiverType: Node;
  typeName: string;
}

/** The method that is declared around a span. Nothing if a fix may not edit it. */
export function editableMethod(context: RuleContext, within: Span): MethodSyntax | undefined {
  if (!context.isEditable(within.path)) return undefined;
  const declaration = context.file(within.path)?.nodeAt(within).closest("method_declaration");
  const name = declaration?.field("name");
  const parameter = declaration?.field("receiver")?.children[0];
  const receiverType = parameter?.field("type");
  if (!name || !receiverType) return undefined;
  const typeName = receiverType.descendants("type_identifier")[0]?.text ?? receiverType.text;
  return { name, receiver: parameter?.field("name"), receiverType, typeName };
}

/** Whether other modules can call the method. */
export function isPublic({ name, typeName }: MethodSyntax): boolean {
  const isProgram = name.file.root.children.find(({ type }) => type === "package_clause")?.children[0]?.text === "main";
  const isPrivatePath = /(^|\/)internal\/|_test\.go$/.test(name.path);
  return /^\p{Lu}/u.test(name.text) && /^\p{Lu}/u.test(typeName) && !isProgram && !isPrivatePath;
}

/** Whether each call that names a method is on a variable, or on a pointer that is known not to be nil. */
export async function isNeverCalledOnNil(context: RuleContext, methodName: Span): Promise<boolean> {
  const { program } = context;
  for (const use of await program.references(methodName)) {
    const operand = context.file(use.path)?.nodeAt(use).parent?.field("operand");
    if (!operand) return false;
    const isPointer = (await program.expression(operand))?.type.kind === "pointer";
    if (isPointer && !(await isKnownNotNil(program, operand))) return false;
  }
  return true;
}

export function qualifiedName({ name, typeName }: MethodSyntax): string {
  return quote(`${typeName}.${name.text}`);
}

const MOST_CAUTIONS = 3;

/** The first few cautions, as a candidate's sentence on what to check. */
export function cautionsOf(cautions: readonly string[]): Pick<Candidate, "consequence"> {
  return { consequence: [...new Set(cautions)].slice(0, MOST_CAUTIONS).join(" ") || undefined };
}
