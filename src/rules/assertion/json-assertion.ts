import { isNamed, type GoType } from "../../checker/go-type.ts";
import { aType } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Warning, WarningRule } from "../rule.ts";
import { decodedInstead } from "../../semantic/assertions/decoded.ts";
import { subjectOf } from "../../repair/assertions/evidence.ts";
import { verdictsOn, type Verdict } from "../../semantic/assertions/verdict.ts";
import { bridgeBetween, type Bridge } from "../../repair/assertions/bridge.ts";
import { askFor } from "../../repair/assertions/fixes.ts";

const DECODED_AS: Record<string, string> = {
  float64: "every number as a `float64`",
  string: "every string as a plain `string`",
  bool: "`true` and `false` as a plain `bool`",
  "[]any": "every array as a `[]any`",
  "map[string]any": "every object as a `map[string]any`",
};

export const jsonAssertion: WarningRule = {
  name: "json-assertion",
  family: "assertion",
  severity: "warning",
  doc: {
    summary: "Decoded JSON is asserted to a type that the decoder never produces",
    problem: "The assertion panics on every document, or its `ok` is always false and the data is silently dropped.",
    reason:
      "Where its target is an `any`, `encoding/json` stores only `bool`, `float64`, `string`, `[]any`, " +
      "`map[string]any` and `nil`. It cannot know that a number is meant as an `int`, or an array as a `[]string`.",
    wrong: `package example

import "encoding/json"

func Count(data []byte) (int, error) {
	var doc map[string]any
	if err := json.Unmarshal(data, &doc); err != nil {
		return 0, err
	}
	return doc["count"].(int), nil
}
`,
    right: `package example

import "encoding/json"

func Count(data []byte) (int, error) {
	var doc map[string]any
	if err := json.Unmarshal(data, &doc); err != nil {
		return 0, err
	}
	return int(doc["count"].(float64)), nil
}
`,
    silent:
      "Nothing is reported for a number after `UseNumber`, where the program itself writes the asserted type after decoding, where " +
      "a type has its own `UnmarshalJSON`, or where the function also asks for the decoded type. No fix is offered " +
      "for a struct, a time or a duration, or where a default of the asserted type can remain.",
  },
  async inspect(context) {
    const warnings: Warning[] = [];
    const verdicts = await verdictsOn(context, "json");
    for (const [index, verdict] of verdicts.entries()) {
      const isRepeat = verdicts.slice(0, index).some((earlier) => lackSameCase(earlier, verdict));
      if (!isRepeat) warnings.push(diagnose(context, verdict));
    }
    return warnings;
  },
};

/** A switch with cases for `int` and `int64` lacks only one, for `float64`. */
function lackSameCase(a: Verdict, b: Verdict): boolean {
  const isOneSwitch = a.site.form === "case" && b.site.form === "case" && a.site.clause.parent === b.site.clause.parent;
  return isOneSwitch && decodedInstead(a.flow.asked) === decodedInstead(b.flow.asked);
}

function diagnose(context: RuleContext, verdict: Verdict): Warning {
  const { flow, site } = verdict;
  const choice = isNamed(flow.asked, "encoding/json", "Number")
    ? "Call `UseNumber` on a `json.Decoder` to get a `json.Number`."
    : `To get ${aType(flow.asked)}, decode into a field of that type.`;
  return {
    at: site.node,
    message: `${subjectOf(site)} is decoded from JSON and is never ${aType(flow.asked)}, so this ${site.form === "case" ? "case never runs" : `assertion ${flow.checked ? "always fails" : "panics"}`}`,
    explanation: `In an \`any\`, \`encoding/json\` stores ${DECODED_AS[decodedInstead(flow.asked) ?? ""] ?? ""}. ${choice}`,
    related: flow.decodes
      .filter(({ at }) => context.file(at.path))
      .slice(0, 3)
      .map(({ at }) => ({ at, message: "the JSON is decoded here" })),
    repeatKey:
      site.operand &&
      [flow.asked.identity, site.operand.text, ...flow.decodes.map(({ at }) => `${at.path}:${at.start}`)].join(" "),
    // Asking for the decoded type would make the default panic.
    candidates: flow.defaulted ? [] : async () => askFor(context, site, await bridgeFromJson(context, verdict)),
  };
}

async function bridgeFromJson({ program }: RuleContext, { flow, site }: Verdict): Promise<Bridge | undefined> {
  const { asked } = flow;
  const decodedFor = async (type: GoType | undefined): Promise<GoType | undefined> => {
    const name = type && decodedInstead(type);
    const written = (await program.file(site.node)).goVersion < 18 ? name?.replace("any", "interface{}") : name;
    return written === undefined ? undefined : (await program.evaluate(written, site.node))?.type;
  };
  const held = await decodedFor(asked);
  const element = await decodedFor(asked.elem);
  // Bytes are written in base64, and a pointer has no decoded form of its own.
  if (!held || asked.kind === "pointer" || (held.kind === "string" && asked.kind !== "string")) return undefined;
  if (element?.kind === "string" && asked.elem?.kind !== "string") return undefined;
  if (element?.kind === "float" && flow.decodes.some(({ keepsNumbers }) => keepsNumbers)) return undefined;
  return bridgeBetween(held, asked, element);
}
