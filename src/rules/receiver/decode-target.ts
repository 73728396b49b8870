import type { GoType } from "../../checker/go-type.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { WarningRule } from "../rule.ts";
import { badDecodeTargets, type BadTarget } from "../../semantic/receivers/facts.ts";
import { lineOf, nodeAt, readable, sinkNotes } from "../../repair/receivers/places.ts";
import { hasAddress, writeAddress } from "../../repair/receivers/address.ts";
import { cautionsOf } from "../../repair/receivers/method.ts";
import { toAddressOfOriginal, type Change } from "../../repair/receivers/to-pointer.ts";

export const decodeTarget: WarningRule = {
  name: "decode-target",
  family: "receiver",
  severity: "warning",
  doc: {
    summary: "A decoder is given a value where it needs a pointer to fill in",
    problem:
      "A value that is not a pointer, or a variable that is still nil, reaches `Unmarshal`, `Decode` or `Scan`, directly or through wrappers. " +
      "The call fails whatever the input is.",
    reason:
      "A decoder takes `any`, so the compiler accepts every type. It gets a copy, and can reach the original only through a pointer.",
    wrong: `package example

import "encoding/json"

func Tags(data []byte) ([]string, error) {
	var tags []string
	err := json.Unmarshal(data, tags)
	return tags, err
}
`,
    right: `package example

import "encoding/json"

func Tags(data []byte) ([]string, error) {
	var tags []string
	err := json.Unmarshal(data, &tags)
	return tags, err
}
`,
    silent:
      "Nothing is reported for what the decoder takes by value, such as a `sql.Scanner`, for a wrapper that inspects its argument first, " +
      "or for a test that expects the error. There is no fix for a map element, or for a copy that nothing reads afterwards.",
  },
  inspect: async (context) =>
    Promise.all((await badDecodeTargets(context.program)).map((target) => diagnose(context, target))),
};

async function diagnose(context: RuleContext, target: BadTarget): Promise<Diagnosis> {
  const { value, isNil } = target;
  const [name, sink] = [quote(nodeAt(context, value.at)), quote(target.sink)];
  const type = (await context.program.expression(value.at))?.type;
  const { candidates, obstacles } = await repair(context, target, type);
  const fault = isNil
    ? "still nil"
    : type && type.kind !== "typeParam"
      ? `${aType(type)}, not a pointer`
      : "passed by value";
  return {
    at: value.at,
    message: `${sink} cannot fill in ${name}, which is ${fault}`,
    explanation: [
      `${sink} takes any type, but can write only through a pointer that is not nil, so this call fails whatever the input is.`,
      ...obstacles
        .slice(0, 1)
        .map(
          ({ at, message }) =>
            `An \`&\` alone would not do, because at ${lineOf(context, at)} ${message}: decode into a variable and hand that on.`,
        ),
    ].join(" "),
    related: readable(context, value.at, [
      ...sinkNotes(target),
      ...(value.declaration
        ? [{ at: value.declaration, message: `${quote(value.variable ?? "")} is declared here` }]
        : []),
    ]),
    candidates,
  };
}

async function repair(context: RuleContext, { value, escapes }: BadTarget, type: GoType | undefined): Promise<Change> {
  const node = nodeAt(context, value.at);
  const blocked = (reason: string): Change => ({
    candidates: [],
    obstacles: [{ at: value.at, message: `${quote(node)} ${reason}` }],
  });
  if (!hasAddress(value)) return blocked("has no address");
  // A copy of a map still leads to the original's entries.
  const needsOriginal = value.readLater !== "whole" && type?.kind !== "map";
  if (needsOriginal && (value.kind === "receiverCopy" || value.kind === "rangeCopy")) {
    const change = await toAddressOfOriginal(context, value);
    if (change.candidates.length > 0 || value.readLater === "never") return change;
  }
  if (needsOriginal && value.readLater === "never" && value.kind !== "local")
    return blocked("is a copy that nothing reads afterwards");
  const cautions = [
    ...(value.kind === "literal" ? ["What is decoded is dropped, since nothing keeps the literal."] : []),
    ...(escapes ? ["Whatever else receives this value will get a pointer too."] : []),
  ];
  const label = { title: `Pass the address of ${quote(node)}`, ...cautionsOf(cautions) };
  return { candidates: await propose(context, node, label, (draft) => writeAddress(draft, value)), obstacles: [] };
}
