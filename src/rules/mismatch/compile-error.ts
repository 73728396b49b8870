import type { CompileError } from "../../checker/facts.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import { explained } from "../../repair/reasons/explained.ts";
import type { SourceFile } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";

/** A whole conflict, or a marker that was left of one. */
const CONFLICT = /^<{7}(?: .*)?$(?:[^]*?^>{7}(?: .*)?$)?|^(?:={7}|>{7}(?: .*)?)$/gm;

export const compileError: ErrorRule = {
  name: "compile-error",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "Any other error that stops the build, in the compiler's words",
    problem:
      "The package does not compile, and no other rule recognises the error. A merge's conflict markers are named as such.",
    reason: "Go builds a package whole or not at all, so one error also blocks every package that imports it.",
    wrong: "package example\n\nfunc Sign(n int) int {\n\tif n < 0 {\n\t\treturn -1\n\t}\n}\n",
    right: "package example\n\nfunc Sign(n int) int {\n\tif n < 0 {\n\t\treturn -1\n\t}\n\treturn 1\n}\n",
    silent:
      "An error that only follows from another is folded into its cause, and a file with a syntax error gets one finding. " +
      "On a target that is checked only because a file asks for it, these errors are reported only if the base had none.",
  },
  diagnose(error, context) {
    const file = error.code === "Syntax" ? context.file(error.at.path) : undefined;
    const known = file && (ofConflict(file, error.at) ?? ofGenericMethod(file, error.at));
    return Promise.resolve(known ?? inCompilerWords(error));
  },
};

/** The conflict that a syntax error lies in. Markers elsewhere may be part of a string. */
function ofConflict(file: SourceFile, at: Span): Diagnosis | undefined {
  const conflicts = [...file.bytes.toString("latin1").matchAll(CONFLICT)].map(({ 0: text, index }) => ({
    marker: { path: file.path, start: index, end: index + text.search(/\r?$/m) },
    end: index + text.length,
  }));
  const own = conflicts.find(({ marker, end }) => marker.start <= at.start && at.start <= end);
  if (!own) return undefined;
  return explained(
    own.marker,
    "A merge left its conflict markers in this file",
    "Between `<<<<<<<` and `>>>>>>>` stand both sides' versions. Keep one or combine them, and remove the marker lines.",
    conflicts
      .filter(({ end }) => end > own.end)
      .map(({ marker }) => ({ at: marker, message: "Another conflict starts here" })),
  );
}

/** Before Go 1.27 it is the parser that refuses one. */
function ofGenericMethod(file: SourceFile, at: Span): Diagnosis | undefined {
  const list = file.nodeAt(at).closest("type_parameter_list");
  if (list?.parent?.type !== "method_declaration" || list.start !== at.start) return undefined;
  return explained(
    list,
    "A method with type parameters needs Go 1.27",
    "Build with that version and say so in `go.mod`. Or make it a function that takes the receiver first, or move the parameter to the type.",
  );
}

export function inCompilerWords(error: CompileError): Diagnosis {
  const [message = "", ...details] = error.message.split("\n").map((line) => line.trim());
  return {
    at: error.at,
    message,
    explanation:
      details.length > 0 ? details.map((detail) => `\`${detail.replaceAll("`", "'")}\``).join(", ") : undefined,
    related: error.related,
    candidates: [],
  };
}
