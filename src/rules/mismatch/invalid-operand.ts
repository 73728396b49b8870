import type { CompileError } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { aType, quote } from "../../fix/quote.ts";
import { byCode, declaredHere, explained, type Explainer } from "../../repair/reasons/explained.ts";
import { hiddenBy } from "../../repair/reasons/hidden-name.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isNumber, pointee } from "../../semantic/kinds.ts";
import { asCall, callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";
import { isIterator, ITERATOR } from "../../repair/reasons/unrelated-types.ts";

type Hints = Partial<Record<GoType["kind"] | "number", string>>;

const BY_NAME =
  "A struct's fields are selected by name, with a dot. Use a map if the name is known only when the program runs.";
const ONE_WAY = "Its arrow allows one direction only. Declare it with the other, or as a plain `chan`.";

export const invalidOperand: ErrorRule = {
  name: "invalid-operand",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A built-in function, an index, a `range`, a call or a channel operation is given the wrong kind of value",
    problem:
      "`copy` gets slices of different elements, `len` a number, `delete` a slice or `make` a struct; a struct is indexed or ranged over; " +
      "a channel is used against its direction; or `.(type)` stands outside a `switch`.",
    reason: "Each of these is defined for a few kinds of type, and no other type can take part in it.",
    wrong: "package example\n\nfunc Fill(args []any, names []string) {\n\tcopy(args, names)\n}\n",
    right:
      "package example\n\nfunc Fill(args []any, names []string) {\n\tfor i := range min(len(args), len(names)) {\n\t\targs[i] = names[i]\n\t}\n}\n",
    silent:
      "There is never a fix. Where a `*`, a `[:]`, a call or an assertion is all that is missing, other rules offer it.",
  },
  diagnose: (error, context) => byCode(EXPLAINERS, error, context),
};

const EXPLAINERS: Record<string, Explainer> = {
  NonIndexableOperand: needing("be indexed", "Only a slice, array, map or string can.", { struct: BY_NAME }),
  NonSliceableOperand: needing("be sliced", "Only a slice, an array or a string can.", { map: "A map has no order." }),
  InvalidRangeExpr: needing(
    "be ranged over",
    "`range` takes a slice, array, map, string, integer, iterator, or a channel that can receive.",
    {
      struct:
        "Range over the field or the method that gives its elements; its fields themselves can be listed only with `reflect`.",
      func: "An iterator takes a `yield` function and returns nothing.",
    },
  ),
  InvalidLen: needing("be given to `len`", "Only a slice, array, map, string or channel has a length.", {
    number: "To count its digits, format it with `strconv` first.",
    struct: "Take that of one of its fields, or use its own method if it has one.",
  }),
  InvalidCap: needing("be given to `cap`", "Only a slice, array or channel has a capacity.", {
    map: "A map grows as it needs to.",
  }),
  InvalidAppend: needing("be appended to", "`append` takes a slice first, and then the new elements.", {
    map: "Add to a map by assigning: `m[key] = value`.",
    string: "Join strings with `+`, or with a `strings.Builder`.",
    array: "An array's length is fixed.",
  }),
  InvalidDelete: needing("be given to `delete`", "`delete` takes a map.", {
    slice: "Use `slices.Delete`, and assign its result.",
  }),
  InvalidClear: needing(
    "be given to `clear`",
    "`clear` takes a map or a slice. Assign the zero value to anything else.",
  ),
  InvalidClose: needing("be closed", "`close` takes a channel that can send.", {
    chan: "Closing is the sender's job.",
  }),
  InvalidReceive: needing("be received from", "`<-` takes a channel that can receive.", { chan: ONE_WAY }),
  InvalidSend: (node, ...rest) =>
    needing("be sent to", "`<-` takes a channel that can send on its left.", { chan: ONE_WAY })(
      node.closest("send_statement")?.field("channel") ?? node,
      ...rest,
    ),
  InvalidMinMaxOperand: needing("be given to `min` or `max`", "They take numbers or strings.", {
    struct: "Compare by a field, or by a method of the type.",
    slice: "For its elements, use `slices.Min` or `slices.Max`.",
  }),
  InvalidCopy: ofCopy,
  InvalidCall: ofCall,
  InvalidMake: (node, _, { given }) =>
    given &&
    explained(
      node,
      `\`make\` cannot make ${aType(given)}`,
      `It makes slices, maps and channels. Write a literal or declare a variable; ${quote(`new(${pointee(given).text})`)} gives a pointer to a zero value.`,
    ),
  WrongArgCount: async (node, { program }) => {
    const [callee, written, ...sizes] = [asCall(node)?.callee, ...(asCall(node)?.args ?? [])];
    const type =
      callee?.text === "make" && written && sizes.length === 0 ? (await program.expression(written))?.type : undefined;
    if (type?.kind !== "slice") return undefined;
    return explained(
      node,
      "`make` needs a length for a slice",
      `Write ${quote(`make(${type.text}, 0)`)}, or just declare a variable: a nil slice is ready for \`append\`.`,
    );
  },
  InvalidIterVar: async (node, { program }) => {
    const source = node.closest("range_clause")?.field("right");
    const type = source && (await program.expression(source))?.type;
    if (!source || !type) return undefined;
    const gives =
      type.kind === "func"
        ? "An iterator gives as many values as its `yield` function takes."
        : `${type.kind === "chan" ? "A channel" : "An integer"} gives one value each time round, and no index. Count in a variable of your own.`;
    return explained(node, `Ranging over ${quote(source)}, ${aType(type)}, has no value for ${quote(node)}`, gives);
  },
  UnusedExpr: async (node, { program }) => {
    const callee = asCall(node)?.callee;
    if (callee?.text !== "append" || (await program.expression(callee))?.mode !== "builtin") return undefined;
    const slice = asCall(node)?.args[0]?.text ?? "s";
    return explained(
      node,
      "The result of `append` is not used",
      `\`append\` returns the longer slice, and leaves its argument as long as it was. Write ${quote(`${slice} = append(${slice}, …)`)}.`,
    );
  },
  BadTypeKeyword: (_node, _context, { at }) =>
    explained(
      at,
      "`.(type)` works only at the head of a `switch`",
      "A type is not a value, so it cannot be stored or passed. Branch on it with `switch v := x.(type)`, test for one with `v, ok := x.(T)`, print it with `%T`, or describe it with `reflect.TypeOf`.",
    ),
};

function needing(action: string, takes: string, hints: Hints = {}): Explainer {
  return async (node, { program }) => {
    const facts = await program.expression(node);
    if (!facts || facts.type.kind === "invalid") return undefined;
    const { type } = facts;
    const hint = isIterator(type)
      ? `${ITERATOR} \`slices.Collect\` makes a slice of them.`
      : hints[isNumber(type) ? "number" : pointee(type).kind];
    return explained(
      node,
      `${quote(node)} is ${aType(type)}, which cannot ${action}`,
      hint ? `${takes} ${hint}` : takes,
    );
  };
}

async function ofCopy(node: Node, context: RuleContext, error: CompileError): Promise<Diagnosis | undefined> {
  const call = callAround(node);
  const [to, from] = await Promise.all(
    (call?.args ?? []).map(async (arg) => (await context.program.expression(arg))?.type),
  );
  if (call && to?.kind === "slice" && from?.kind === "slice" && to.elem && from.elem && !identical(to.elem, from.elem))
    return explained(
      call.node,
      `\`copy\` needs the same elements on both sides, but gets ${quote(from.elem)} for ${quote(to.elem)}`,
      "It moves memory and converts nothing, not even to an interface that the elements implement. Assign or convert them one by one, in a loop.",
    );
  const hints = {
    map: "For a map, use `maps.Copy` or `maps.Clone`.",
    struct: "Assignment copies a struct.",
    string: "A string never changes.",
  };
  return needing("be given to `copy`", "`copy` fills a slice from another, or bytes from a string.", hints)(
    node,
    context,
    error,
  );
}

async function ofCall(node: Node, context: RuleContext, error: CompileError): Promise<Diagnosis | undefined> {
  const { program } = context;
  const hidden = node.type === "identifier" ? await hiddenBy(program, node) : undefined;
  if (!hidden || !error.given) return needing("be called", "Only a function can.")(node, context, error);
  return explained(
    node,
    `${quote(node)} cannot be called here, because a variable of that name hides the ${hidden.kind === "type" ? "type" : "function"}`,
    `Here it is ${aType(error.given)}. Rename the variable.`,
    declaredHere(await program.lookup(node.text, node)),
  );
}
