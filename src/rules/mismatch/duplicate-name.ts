import type { CompileError } from "../../checker/facts.ts";
import type { Diagnosis, Note } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { byCode, declaredHere, explained, type Explainer } from "../../repair/reasons/explained.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { memberOf } from "../../semantic/holders.ts";
import { pointee } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const NO_OVERLOADING = "Go has no overloading: a name is looked up without regard to parameters.";

export const duplicateName: ErrorRule = {
  name: "duplicate-name",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A name, `case` or key is there twice",
    problem:
      "Two methods, functions, fields or variables share a name, a `:=` declares nothing new, or a `switch` or literal repeats an entry. " +
      "A merge often leaves this behind when two branches add the same thing.",
    reason: `${NO_OVERLOADING} All files of a package share one scope, and so do a type's fields and methods.`,
    wrong: 'package example\n\ntype User struct{ Name string }\n\nfunc (u User) Name() string { return "Ada" }\n',
    right: "package example\n\ntype User struct{ name string }\n\nfunc (u User) Name() string { return u.name }\n",
    silent: "There is never a fix, since the code does not show which of the two is to go, or to be renamed.",
  },
  diagnose: (error, context) => byCode(EXPLAINERS, error, context),
};

const EXPLAINERS: Record<string, Explainer> = {
  DuplicateMethod: ofMethod,
  DuplicateDecl: ofDeclaration,
  DuplicateFieldAndMethod: (node, _, error) =>
    explained(
      node,
      `${quote(node)} is the name of both a field and a method`,
      "A type's fields and methods share one set of names. Rename one: a getter usually has the exported name, and its field the unexported one.",
      others(error),
    ),
  NoNewVar: (node) =>
    explained(
      node,
      `\`:=\` needs a new variable on its left, and ${quote(node.closest("short_var_declaration", "range_clause")?.field("left") ?? node)} has none`,
      "`:=` declares, and a name is declared once in a block. Write `=` to assign to the variable that is there, or choose another name.",
    ),
  DuplicateCase: (node, _, error) =>
    explained(
      node,
      `This \`switch\` already has a \`case\` for ${quote(node)}`,
      node.closest("type_case", "expression_case")?.type === "type_case"
        ? "Only the first could ever match. An alias is the same type: `byte` is `uint8`, and `rune` is `int32`."
        : "Only the first could ever match. Constants count by their values, whatever they are called.",
      others(error),
    ),
  DuplicateLitKey: (node) =>
    explained(
      node,
      `This literal already has an entry for ${quote(node)}`,
      "One would replace the other. Constants count by their values, whatever they are called.",
    ),
};

function others({ related }: CompileError): Note[] {
  return related.map(({ at }) => ({ at, message: "The other one is here" }));
}

async function ofMethod(node: Node, { program }: RuleContext): Promise<Diagnosis | undefined> {
  const written = node.parent?.field("receiver")?.descendants("type_identifier")[0];
  const type = written && (await program.lookup(written.text, written))?.type;
  if (!type) return undefined;
  return explained(
    node,
    `${quote(written)} already has a method ${quote(node)}`,
    `${NO_OVERLOADING} A value and a pointer receiver share the name too. Remove one, or give them different names.`,
    declaredHere(await memberOf(program, await program.pointerTo(pointee(type)), node.text, node)),
  );
}

function ofDeclaration(node: Node, _: RuleContext, error: CompileError): Diagnosis {
  const holder = node.closest("block", "parameter_list", "field_declaration_list", "interface_type", "import_spec");
  const twice = (where: string, advice: string): Diagnosis =>
    explained(node, `${quote(node)} is declared twice in ${where}`, advice, others(error));
  switch (holder?.type) {
    case "interface_type":
      return explained(
        node,
        `${quote(node)} gives this interface a second method of the same name`,
        `${NO_OVERLOADING} Embedded interfaces may share a method only if its signature is the same.`,
        others(error),
      );
    case "field_declaration_list":
      return twice(
        "this struct",
        node.parent?.field("name")
          ? "Rename or remove one."
          : "An embedded field is named after its type, without the package. Give one of them a name of its own.",
      );
    case "block":
    case "parameter_list":
      return twice(
        "one scope",
        "A function's parameters, its results and its outermost block are one scope. Assign with `=`, or choose another name.",
      );
    case "import_spec":
      return twice("this file", "An import declares the package's name. Remove one, or import it under another name.");
  }
  const overloading = node.parent?.type === "function_declaration" ? `${NO_OVERLOADING} ` : "";
  return twice(
    "this package",
    `${overloading}All files of a package share one scope, which the names of imports must not clash with either. Rename or remove one.`,
  );
}
