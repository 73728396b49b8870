import type { GoObject, MissingMethod } from "../../checker/facts.ts";
import { identical, isNamed, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { listed, quote } from "../../fix/quote.ts";
import type { Note, Wording } from "../../fix/diagnosis.ts";
import { methodsOnVariable } from "../reasons/members.ts";

/** Words why a type does not have an interface's methods. Nothing if it does, or if its pointer would. */
export async function shortfall(
  program: Program,
  given: GoType,
  wanted: GoType,
  verb: "implement" | "satisfy",
): Promise<Omit<Wording, "at"> | undefined> {
  const all = await program.missingMethods(given, wanted);
  const faults = all.filter(({ reason }) => reason !== "pointerReceiver");
  if (faults.length === 0) return undefined;
  const own = await methodsOnVariable(program, given);
  const onValue = await program.methods(given);
  const names = (reason: string): string[] =>
    all.filter((fault) => fault.reason === reason).map(({ wanted }) => quote(wanted.name));
  const [missing, differing] = [names("missing"), names("signature")];
  // A method that differs may have a pointer receiver as well.
  const onPointer = all
    .filter(({ given: method }) => given.kind !== "pointer" && method?.receiver?.kind === "pointer")
    .filter(({ wanted }) => !onValue.some(({ name }) => name === wanted.name))
    .map(({ wanted }) => quote(wanted.name));
  const reasons = [
    missing.length > 0 ? `it lacks ${missing.length > 4 ? `${missing.length} methods` : listed(missing)}` : "",
    differing.length > 0
      ? `${listed(differing)} ${differing.length === 1 ? "has another signature" : "have other signatures"}`
      : "",
    onPointer.length > 0
      ? `${listed(onPointer)} ${onPointer.length === 1 ? "has a pointer receiver" : "have pointer receivers"}`
      : "",
  ];
  return {
    message: `${quote(given)} does not ${verb} ${quote(wanted)}: ${reasons.filter(Boolean).join(", and ")}`,
    explanation: [
      `It needs ${faults.map((fault) => comparison(fault, own)).join("; ")}.`,
      await advice(program, given, wanted, faults),
      onPointer.length > 0
        ? `A method with a pointer receiver belongs to ${quote(`*${given.text}`)} alone, so it will take a pointer too.`
        : "",
    ]
      .filter(Boolean)
      .join(" "),
    related: faults.flatMap(notesOn),
  };
}

function comparison({ wanted, given, reason }: MissingMethod, own: GoObject[]): string {
  if (given && reason === "signature") return `${signature(wanted)}, and has ${signature(given)}`;
  if (given) return `${signature(wanted)}, and has a field of that name`;
  const lookAlike = own.find(({ name }) => name.toLowerCase() === wanted.name.toLowerCase() && name !== wanted.name);
  return lookAlike ? `${signature(wanted)}, and has ${signature(lookAlike)}` : signature(wanted);
}

async function advice(program: Program, given: GoType, wanted: GoType, faults: MissingMethod[]): Promise<string> {
  const base = given.kind === "pointer" && given.elem ? given.elem : given;
  const sealed = faults.find(({ wanted }) => !wanted.exported && wanted.package !== base.named?.package);
  if (sealed)
    return `${quote(sealed.wanted.name)} is unexported, so a type of another package gets it only by embedding one that has it.`;
  if (isNamed(wanted, "io", "ReadCloser") && faults.every((fault) => fault.wanted.name === "Close"))
    return "If there is nothing to close, wrap it with `io.NopCloser`.";
  if (given.kind === "interface") {
    return `Go checks the declared type, whatever value it holds. Ask for the larger interface where the value comes from, wrap the value, or test for the method with a type assertion.`;
  }
  if (faults.some((fault) => fault.given?.typeParams.length))
    return "A method with type parameters never implements an interface's, whatever they could be. Add a plain method under the interface's name, and rename the generic one.";
  for (const fault of faults) {
    const [has, needs] = firstDifference(fault) ?? [];
    if (!has || !needs) continue;
    const [a, b] = [(has.elem ?? has).named, (needs.elem ?? needs).named];
    if (a && a.name === b?.name && a.package !== b.package) {
      return `The two ${quote(a.name)} types differ because one is declared in \`${a.package}\` and the other in \`${b.package}\`, so use the interface's.`;
    }
    if (identical(needs, wanted) && identical(has.elem ?? has, base))
      return `Signatures must match exactly, and an interface has no way to say "the type itself". Write ${quote(wanted)} in the method, or give the interface a type parameter.`;
    if (needs.kind === "interface" && (await program.relation(has, needs)).assignable) {
      return `Signatures must match exactly: ${quote(has)} does not count as ${quote(needs)}, though it implements it.`;
    }
  }
  const isOwn = base.named?.declaration?.path.startsWith("/") === false;
  return isOwn
    ? "A type implements an interface by having each of its methods, with exactly the same parameters and results."
    : "A method can be added only in the type's own package, so wrap the value in a type of your own, or use another.";
}

function firstDifference({ wanted, given, reason }: MissingMethod): [GoType, GoType] | undefined {
  if (!given || reason !== "signature") return undefined;
  for (const part of ["params", "results"] as const) {
    const [has = [], needs = []] = [given.type[part], wanted.type[part]];
    for (const [index, { type }] of has.length === needs.length ? has.entries() : []) {
      const other = needs[index]?.type;
      if (other && !identical(type, other)) return [type, other];
    }
  }
  return undefined;
}

function notesOn({ wanted, given }: MissingMethod): Note[] {
  return [
    ...(given?.declaration ? [{ at: given.declaration, message: `${quote(given.name)} is declared here` }] : []),
    ...(wanted.declaration
      ? [{ at: wanted.declaration, message: `The interface asks for ${quote(wanted.name)} here` }]
      : []),
  ];
}

/** In full, since the difference may be anywhere in it. */
export function signature({ name, type }: Pick<GoObject, "name" | "type">): string {
  return `\`${name}${type.text.replace(/^func/, "").replaceAll("`", '"')}\``;
}
