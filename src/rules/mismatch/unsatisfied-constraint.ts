import type { Term } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { prefixed } from "../../syntax/code.ts";
import { asCall, FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { listed, quote } from "../../fix/quote.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { constraintOf, writtenTerms } from "../../repair/generics/constraint.ts";
import {
  givenBindings,
  instanceAt,
  typeParamsIn,
  unify,
  type Binding,
  type Instance,
} from "../../repair/generics/inference.ts";
import { shortfall } from "../../repair/interfaces/shortfall.ts";
import { isComparable } from "../../semantic/holders.ts";
import { libraryFunction } from "../../checker/library.ts";
import type { Program } from "../../checker/program.ts";
import { labelOf } from "../../fix/label.ts";

const INSTANCES = [
  "call_expression",
  "type_conversion_expression",
  "generic_type",
  "index_expression",
  "type_instantiation_expression",
];

export const unsatisfiedConstraint: ErrorRule = {
  name: "unsatisfied-constraint",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A type argument does not satisfy its constraint",
    problem: "The type is not among those that the constraint lists, lacks one of its methods, or is not comparable.",
    reason: "`int64` in a constraint means that very type. `~int64` also admits every type that is defined from it.",
    wrong:
      "package example\n\nfunc double[T int64 | float64](n T) T { return 2 * n }\n\ntype Cents int64\n\nfunc Twice(price Cents) Cents {\n\treturn double(price)\n}\n",
    right:
      "package example\n\nfunc double[T ~int64 | float64](n T) T { return 2 * n }\n\ntype Cents int64\n\nfunc Twice(price Cents) Cents {\n\treturn double(price)\n}\n",
    silent:
      "The fix adds a `~` to a constraint of the repository's own, or takes an address where only the pointer has the methods. Anything else is explained.",
  },
  async diagnose(error, context) {
    if (error.code !== "InvalidTypeArg" && error.code !== "CannotInferTypeArgs") return undefined;
    const { program } = context;
    for (
      let node = context
        .file(error.at.path)
        ?.nodeAt(error.at)
        .closest(...INSTANCES);
      node;
      node = node.parent?.closest(...INSTANCES)
    ) {
      const instance = await instanceAt(program, node);
      for (const binding of instance ? await givenBindings(program, instance) : []) {
        const diagnosis = instance && (await ofBinding(context, instance, binding));
        if (diagnosis) return diagnosis;
      }
    }
    return undefined;
  },
};

async function ofBinding(context: RuleContext, instance: Instance, binding: Binding): Promise<Diagnosis | undefined> {
  const { program } = context;
  const { param, source: at } = binding;
  const type = binding.type.untyped
    ? ((await program.evaluate(binding.type.basic ?? "", at))?.type ?? binding.type)
    : binding.type;
  const constraint = await constraintOf(program, param);
  const message = `${quote(type)} does not satisfy ${quote(constraint)}, which ${quote(instance.name)} asks of ${quote(param)}`;
  const declaration = param.named?.declaration;
  const base = {
    at,
    message,
    related: declaration ? [{ at: declaration, message: `${quote(param)} is constrained here` }] : [],
    candidates: [],
  };
  const terms = await program.terms(param);
  const lacks = await program.missingMethods(type, constraint);
  const needsComparing =
    terms.length === 0 && (await isComparable(program, param)) && !(await isComparable(program, type));
  if (type.kind === "typeParam") {
    if ((await program.relation(type, constraint)).assignable) return undefined;
    return {
      ...base,
      explanation: `${quote(type)} can be any type that its own constraint allows. Constrain it at least as tightly as ${quote(param)}.`,
    };
  }
  if (terms.length > 0 && !terms.some((term) => admits(instance, term, type, at))) {
    const { elem } = type;
    const isLast = instance.generic.type.variadic && binding.isWhole && instance.call?.args.at(-1) === at;
    if (isLast && type.kind === "slice" && elem && terms.some((term) => admits(instance, term, elem, at))) {
      const spread = await propose(context, at, { title: `Spread ${quote(at)} with \`...\`` }, (draft) =>
        draft.insert(at.path, at.end, "..."),
      );
      return { ...base, explanation: "Without `...`, the whole slice is one argument.", candidates: spread };
    }
    const near = terms.find((term) => admits(instance, { ...term, tilde: true }, type, at));
    if (!near)
      return {
        ...base,
        explanation: `The constraint admits only ${termList(terms)}. Pass one of those${otherWay(context, instance)}.`,
      };
    const explanation = `The constraint lists ${quote(near.type)} exactly, and ${quote(type)} is a type of its own. ${quote(`~${near.type.text}`)} admits every type that is defined from it.`;
    return { ...base, explanation, candidates: await addTilde(context, binding, near) };
  }
  if (needsComparing) {
    return {
      ...base,
      explanation:
        "Slices, maps and functions cannot be compared with `==`, nor can a struct that holds one. Use a variant that takes a function, or compare by a key such as an id.",
    };
  }
  // A signature that has a type parameter in it differs only until that is filled in.
  if (lacks.every(({ wanted, reason }) => reason === "signature" && typeParamsIn(wanted.type).length > 0))
    return undefined;
  const words = await shortfall(program, type, constraint, "satisfy");
  if (words) return { ...base, ...words };
  const explanation = `${listed(lacks.map(({ wanted }) => quote(wanted.name)))} ${lacks.length === 1 ? "has a pointer receiver" : "have pointer receivers"}, so only ${quote(`*${type.text}`)} satisfies it.`;
  return { ...base, explanation, candidates: await takeAddress(context, binding) };
}

function admits({ generic }: Instance, term: Term, type: GoType, at: Node): boolean {
  const subject = term.tilde ? type.underlying : type;
  const isPattern = typeParamsIn(term.type).length > 0;
  return isPattern
    ? !subject.named && unify(generic.typeParams, term.type, subject, at).length > 0
    : identical(term.type, subject);
}

function otherWay(context: RuleContext, { generic }: Instance): string {
  if (generic.declaration && context.isEditable(generic.declaration.path)) return ", or widen the constraint";
  return generic.package === "slices" ? `, or give a comparison to ${quote(`slices.${generic.name}Func`)}` : "";
}

function termList(terms: Term[]): string {
  const names = terms.map(({ type, tilde }) => quote(`${tilde ? "~" : ""}${type.text}`));
  return names.length > 5 ? `types such as ${listed([...names.slice(0, 2), ...names.slice(-2)])}` : listed(names);
}

async function addTilde(context: RuleContext, { param, source }: Binding, near: Term): Promise<Candidate[]> {
  const [term] = await writtenTerms(context, param, near.type);
  // A change that took the `~` away meant to.
  if (!term || (context.isChanged(term) && !context.isChanged(source))) return [];
  const owner =
    param.named?.declaration &&
    context
      .file(param.named.declaration.path)
      ?.nodeAt(param.named.declaration)
      .closest(...FUNCTIONS);
  const doubt = await doubtOnTilde(context.program, owner, term);
  const label = labelOf([`write ${quote(`~${term.text}`)} in the constraint`], [doubt]);
  return propose(context, source, label, (draft) => draft.insert(term.path, term.start, "~"));
}

/** Generic code may test for the exact types that it was written for. */
async function doubtOnTilde(program: Program, owner: Node | undefined, term: Node): Promise<string | undefined> {
  const unmatched = `a test for ${quote(term)} does not match the new ones.`;
  if (owner?.descendants("type_switch_statement", "type_assertion_expression").length)
    return `The function tests for exact types, and ${unmatched}`;
  const calls = owner
    ?.descendants("call_expression", "type_conversion_expression")
    .flatMap((node) => asCall(node) ?? []);
  const handsOn = await Promise.all(
    (calls ?? []).map(async ({ callee, args }) => {
      const [facts, ...values] = await Promise.all([callee, ...args].map((node) => program.expression(node)));
      if (facts?.mode === "builtin" || facts?.mode === "type" || (await libraryFunction(program, callee)).pure)
        return false;
      return values.some((value) => typeParamsIn(value?.type).length > 0);
    }),
  );
  return calls && !handsOn.includes(true)
    ? undefined
    : `The value goes on to other code. If that tests for exact types, ${unmatched}`;
}

async function takeAddress(context: RuleContext, { source, isWhole }: Binding): Promise<Candidate[]> {
  const isAddressable =
    source.type === "composite_literal" || (await context.program.expression(source))?.mode === "variable";
  if (!isWhole || !isAddressable) return [];
  const label = {
    title: `Pass the address of ${quote(source)}`,
    consequence: "The type parameter becomes the pointer type, in the results too.",
  } as const;
  return propose(context, source, label, (draft) => draft.rewrite(source, prefixed("&", source)));
}
