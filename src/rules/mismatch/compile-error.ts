import type { CompileError } from "../../checker/facts.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";

export const compileError: ErrorRule = {
  name: "compile-error",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "Any other error that stops the build, in the compiler's words",
    problem: "The package does not compile, and no other rule recognises the error.",
    reason: "Go builds a package whole or not at all, so one error also blocks every package that imports it.",
    wrong: "package example\n\nfunc Total(price int) int {\n\treturn price + shipping\n}\n",
    right: "package example\n\nfunc Total(price, shipping int) int {\n\treturn price + shipping\n}\n",
    silent:
      "An error that only follows from another is folded into its cause, and a file with a syntax error gets one finding. " +
      "On a target that is checked only because a file asks for it, these errors are reported only if the base had none.",
  },
  diagnose: (error) => Promise.resolve(inCompilerWords(error)),
};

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
