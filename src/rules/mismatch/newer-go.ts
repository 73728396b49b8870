import type { CompileError } from "../../checker/facts.ts";
import { quote } from "../../fix/quote.ts";
import { explained } from "../../repair/reasons/explained.ts";
import { isInteger, pointee } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const WHY = "The `go` line of `go.mod` sets the language version, whichever Go is installed.";

/** What it is called, and the minor version that brought it. */
type Feature = [name: string, since: number];

const NAMES: Partial<Record<string, number>> = {
  any: 18,
  comparable: 18,
  clear: 21,
  min: 21,
  max: 21,
  "unsafe.Add": 17,
  "unsafe.Slice": 17,
  "unsafe.SliceData": 20,
  "unsafe.String": 20,
  "unsafe.StringData": 20,
};

export const newerGo: ErrorRule = {
  name: "newer-go",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "The code needs a newer language version than `go.mod` allows",
    problem:
      "Generics, `any`, `min`, a `range` over an integer or `new` of a value is used in a module whose `go` line is older. " +
      "The finding says which version it takes.",
    reason: `${WHY} That keeps a module compiling for everyone who has the version that it names. A \`//go:build go1.N\` line sets it for one file.`,
    wrong: "//go:build go1.21\n\npackage example\n\nfunc Tick(f func()) {\n\tfor range 3 {\n\t\tf()\n\t}\n}\n",
    right: "//go:build go1.22\n\npackage example\n\nfunc Tick(f func()) {\n\tfor range 3 {\n\t\tf()\n\t}\n}\n",
    silent: "There is never a fix, since a newer `go` line also binds everyone who depends on the module.",
  },
  async diagnose(error, context) {
    const { program } = context;
    const node = context.file(error.at.path)?.nodeAt(error.at);
    if (!node) return undefined;
    const isRefused = error.code === "UnsupportedFeature";
    const features = isRefused ? featuresAt(node) : featuresOfTypes(error);
    if (!isRefused && features.length === 0) return undefined;
    const { goVersion } = await program.file(node);
    const feature = features.find(([, since]) => since > goVersion);
    if (!isRefused && !feature) return undefined;
    const [name, needed] = feature ? [feature[0], `Go 1.${feature[1]}`] : [quote(node), "a newer Go"];
    const raise = feature ? quote(`go 1.${feature[1]}`) : "a later version";
    const isSetByFile = /^\/\/go:build .*\bgo1\.\d/m.test(node.file.slice(0, node.file.root.children[0]?.start ?? 0));
    return explained(
      node,
      `${name} needs ${needed}, but this file is compiled as Go 1.${goVersion}`,
      isSetByFile
        ? "The `go1.N` in its `//go:build` line sets the language version of this file. Raise that, or write the code the older way."
        : `${WHY} Raise it to ${raise}, which the module's users then need too, or write the code the older way.`,
    );
  },
};

/** What the compiler may have refused at a node, oldest first. */
function featuresAt(node: Node): Feature[] {
  const since = NAMES[node.text];
  if (since) return [[quote(node), since]];
  if (node.text === "new") return [["`new` of a value", 26]];
  if (/^(int|float|imaginary)_literal$/.test(node.type)) return [["This form of number", 13]];
  if (node.parent?.parent?.field("key") === node.parent && node.parent)
    return [["A promoted field as a literal's key", 27]];
  if (/^(<<|>>)/.test(node.parent?.operator ?? "")) return [["A signed shift count", 13]];
  const owner = node.closest("type_parameter_list")?.parent?.type;
  if (owner === "method_declaration") return [["A method with type parameters", 27]];
  if (owner === "type_alias") return [["An alias with type parameters", 24]];
  return [
    ["Generic code", 18],
    ["Inferring the type arguments of a function that is not called", 21],
  ];
}

/** These have the codes of operations that no version allows. */
function featuresOfTypes({ code, given, wanted }: CompileError): Feature[] {
  if (code === "InvalidRangeExpr" && given && isInteger(given)) return [["A `range` over an integer", 22]];
  if (code === "InvalidRangeExpr" && given?.params?.[0]?.type.kind === "func")
    return [["A `range` over a function", 23]];
  if (code !== "InvalidConversion" || given?.kind !== "slice" || !wanted) return [];
  const array = pointee(wanted.type);
  if (array.kind !== "array" || array.elem?.identity !== given.elem?.identity) return [];
  return [
    array === wanted.type
      ? ["Converting a slice to an array", 20]
      : ["Converting a slice to a pointer to an array", 17],
  ];
}
