import type { CompileError } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { prefixed } from "../../syntax/code.ts";
import { unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { dereferenceOnce } from "../../repair/interfaces/dereference-once.ts";
import { removePointer } from "../../repair/interfaces/remove-pointer.ts";
import { memberOf } from "../../semantic/holders.ts";
import { retype } from "../../repair/definitions/definition.ts";
import { ranked } from "../../repair/definitions/diagnose.ts";
import { labelOf } from "../../fix/label.ts";
import { needOf } from "../../repair/convert/mismatch.ts";
import { oppositeOf } from "../../semantic/variables.ts";
import { isMeantForPointee } from "../../repair/aliasing/write-through.ts";
import { findRoutes, proposeRoutes } from "../../repair/convert/search.ts";
import { valueAt } from "../../repair/convert/step.ts";
import { isKnownNotNil } from "../../semantic/local-flow.ts";
import { besideChange } from "../../repair/definitions/changed-definition.ts";

const WHY =
  "An interface value can hold a pointer, so a pointer to one is almost never needed. It has no methods, and is not itself an interface.";

export const pointerToInterface: ErrorRule = {
  name: "pointer-to-interface",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A pointer to an interface is used as the interface",
    problem:
      "A parameter, field, variable, result or element is declared as `*I`, or `&x` is passed where `x` is already the interface.",
    reason: WHY,
    wrong: 'package example\n\nimport "io"\n\nfunc Finish(c *io.Closer) error {\n\treturn c.Close()\n}\n',
    right: 'package example\n\nimport "io"\n\nfunc Finish(c io.Closer) error {\n\treturn c.Close()\n}\n',
    silent:
      "The `*` is removed once, with every declaration that the pointer is passed to. It stays if code stores through the pointer or reassigns the variable behind it, or if another module declares it; then the use is dereferenced.",
  },
  async diagnose(error, context) {
    const node = context.file(error.at.path)?.nodeAt(error.at);
    if (!node) return undefined;
    if (error.code === "InvalidPtrEmbed") return ofEmbedded(context, node);
    if (error.code === "InvalidIndirection") return ofSurplusStar(context, node);
    const used = await pointerInUse(error, node, context);
    const wanted = error.code.endsWith("Assign") && !pointerIn(error.given) ? pointerIn(error.wanted?.type) : undefined;
    const found = used
      ? await ofUse(context, used.node, used.type)
      : wanted && (await ofPlace(context, node, error, wanted));
    return found && { ...found, candidates: await besideChange(context, [used?.node ?? node], found.candidates) };
  },
};

function isPointerToInterface(type: GoType | undefined): type is GoType & { elem: GoType } {
  return type?.kind === "pointer" && (type.elem?.kind === "interface" || type.elem?.kind === "typeParam");
}

/** The `*I` in `*I`, `[]*I` and the like. */
function pointerIn(type: GoType | undefined): GoType | undefined {
  if (type?.kind === "pointer" && type.elem?.kind === "interface") return type;
  return type?.named ? undefined : type?.elem && pointerIn(type.elem);
}

/** The expression that is, or holds, a pointer to an interface where the interface itself would do. */
async function pointerInUse(
  error: CompileError,
  node: Node,
  { program }: RuleContext,
): Promise<{ node: Node; type: GoType } | undefined> {
  if (error.code.endsWith("Assign")) {
    const pointer = pointerIn(error.given);
    const isWanted =
      pointer && error.given && error.wanted && (await fitsWithout(program, pointer, error.given, error.wanted.type));
    return isWanted ? { node, type: pointer } : undefined;
  }
  for (const operand of operandsOf(error, node)) {
    const type = (await program.expression(operand))?.type;
    if (!isPointerToInterface(type)) continue;
    const wouldDo =
      error.code === "MissingFieldOrMethod"
        ? await memberOf(program, type.elem, node.text, node)
        : type.elem.kind === "interface";
    if (wouldDo) return { node: operand, type };
  }
  return undefined;
}

function operandsOf({ code }: CompileError, node: Node): Node[] {
  if (code === "MissingFieldOrMethod") return node.parent?.fields("operand") ?? [];
  if (code === "MismatchedTypes") {
    const sides = node.parent?.type === "binary_expression" ? node.parent.children : [];
    // `&a[0] == b[0]` may be asking whether two slices share their elements.
    return sides.every((side) => (unaryOperand(side, "&") ?? side).type === "index_expression") ? [] : sides;
  }
  return code === "InvalidAssert" || code === "InvalidTypeSwitch" ? [node] : [];
}

/** Whether a value would suit its place if the one of them that has the pointer lost it. */
async function fitsWithout(program: Program, pointer: GoType, given: GoType, wanted: GoType): Promise<boolean> {
  const bare = (type: GoType | undefined): GoType | undefined => (identical(type, pointer) ? pointer.elem : type);
  const [from, to] = [bare(given), bare(wanted)];
  // A `*any` is an `any` as it is, and is there to be stored through.
  if (from === given && to === wanted) return !wanted.elem?.empty && identical(bare(given.elem), bare(wanted.elem));
  return from !== undefined && to !== undefined && (await program.relation(from, to)).assignable;
}

async function ofUse(context: RuleContext, node: Node, pointer: GoType): Promise<Diagnosis> {
  const isParameter = pointer.elem?.kind === "typeParam";
  const type = (await context.program.expression(node))?.type ?? pointer;
  const wording = {
    at: node,
    message: `${quote(node)} is ${aType(type)}, and a pointer to ${isParameter ? "a type parameter has no methods" : "an interface is not the interface"}`,
    explanation: isParameter
      ? `The constraint gives its methods to ${quote(pointer.elem ?? pointer)} alone. If they have pointer receivers, constrain the pointer too, as in \`[T any, P interface{ *T; Method() }]\`, and call them on \`P(x)\`.`
      : WHY,
  };
  const value = unaryOperand(node, "&");
  if (value) {
    const label = { title: "Remove the `&`" };
    return {
      ...wording,
      candidates: await propose(context, node, label, (draft) => draft.rewrite(withParentheses(node), value)),
    };
  }
  const removal = isParameter ? undefined : await removePointer(context, node, pointer);
  const label = labelOf(
    [`dereference ${quote(node)}`],
    [
      (await isKnownNotNil(context.program, node)) ? undefined : "It panics if the pointer is nil.",
      isParameter ? "If the type argument is itself a pointer type, what this leads to may be nil." : undefined,
    ],
  );
  const dereferenced = identical(type, pointer)
    ? await propose(context, node, label, (draft) => draft.rewrite(node, prefixed("*", node)))
    : [];
  const once =
    identical(type, pointer) && !isParameter && !removal ? await dereferenceOnce(context, node, pointer) : [];
  return {
    ...wording,
    related: removal?.notes,
    candidates: [...(removal?.candidates ?? []), ...once, ...dereferenced],
  };
}

async function ofPlace(
  context: RuleContext,
  node: Node,
  { given, wanted }: CompileError,
  pointer: GoType,
): Promise<Diagnosis | undefined> {
  if (!given || !wanted || !pointer.elem || (await isHandedOut(context, node))) return undefined;
  const fits = await fitsWithout(context.program, pointer, given, wanted.type);
  const removal = fits ? await removePointer(context, node, pointer) : undefined;
  if (!removal && wanted.type !== pointer) return undefined;
  const value = identical(given, pointer.elem) ? await valueAt(context, node) : undefined;
  const goal = { context, type: pointer, site: node, place: wanted };
  const addressed = value?.addressable ? await proposeRoutes(await findRoutes(value, goal), goal) : [];
  return {
    at: node,
    message: `${quote(node)} is ${aType(given)}, but ${needOf(wanted)}, and ${quote(pointer.elem)} is an interface`,
    explanation: removal
      ? WHY
      : `Only the address of a variable of type ${quote(pointer.elem)} is ${aType(pointer)}. The pointer has to stay, since the value behind it changes or another module declares it.`,
    related: removal?.notes,
    candidates: [...(removal?.candidates ?? ranked(await retype(context, node, pointer), [])), ...addressed],
  };
}

/** Whether a value that is assigned to a pointer was meant to be stored through it, so that the pointer has a purpose. */
async function isHandedOut(context: RuleContext, value: Node): Promise<boolean> {
  const target = oppositeOf(value);
  return target !== undefined && isMeantForPointee(context, target);
}

/** `*w`, left over from when `w` was a pointer. Unless the interface itself is wanted, an assertion may be what is missing. */
async function ofSurplusStar(context: RuleContext, node: Node): Promise<Diagnosis | undefined> {
  const { program } = context;
  const star = node.parent && withParentheses(node.parent);
  const type = (await program.expression(node))?.type;
  if (!star || type?.kind !== "interface" || type.empty) return undefined;
  const selected = star.parent?.field("field");
  const wanted = (await program.wanted(star))?.type;
  if (selected ? !(await memberOf(program, type, selected.text, node)) : !identical(wanted, type)) return undefined;
  return {
    at: star,
    message: `${quote(node)} is ${aType(type)}, an interface and not a pointer to one`,
    explanation: "An interface value is used as it is, whether or not it holds a pointer.",
    candidates: await besideChange(
      context,
      [node],
      await propose(context, node, labelOf(["remove the `*`"]), (draft) => draft.rewrite(star, node)),
    ),
  };
}

async function ofEmbedded(context: RuleContext, node: Node): Promise<Diagnosis | undefined> {
  const field = node.closest("field_declaration");
  const name = field?.field("type");
  if (!field || !name || (await context.program.evaluate(name.text, name))?.type.kind !== "interface") return undefined;
  return {
    at: field,
    message: `${quote(name)} is an interface, so a pointer to it cannot be embedded`,
    explanation: WHY,
    candidates: await propose(context, name, { title: "Remove the `*`" }, (draft) =>
      draft.replace({ path: field.path, start: field.start, end: name.start }, ""),
    ),
  };
}
