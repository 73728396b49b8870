import * as z from "zod";
import { RULES } from "../rules/index.ts";
import { FAMILIES } from "../rules/rule.ts";
import { matchName, quote, unknownName } from "./names.ts";
import { PLATFORMS } from "./platforms.ts";
import type { Settings } from "./settings.ts";

/** One key of the settings file. */
export interface Field<Value> {
  description: string;
  /** What editors check. It has the usual spellings; `read` takes more. */
  jsonSchema: object;
  /** Gives what is right of the value, or nothing, and calls `complain` about the rest. */
  read(value: unknown, complain: Complain): Value | undefined;
}

export type Complain = (mistake: string) => void;

// Tags reach Go's command line, so nothing but a tag may pass.
const TAG = /^[\p{L}\p{N}_.]+$/u;
const LOGIN = /^@?[\w-]+(\[bot\])?$/;
const SIGNER = /^([^<>\p{Cc}]+ <[^<>\s\p{Cc}]+@[^<>\s\p{Cc}]+>)?$/u;
const LIST_SEPARATOR = /[\s,;]+/;
const SEVERITIES = ["error", "warning"] as const;
const RULE_KEYS = [...new Set([...FAMILIES, ...RULES.map((rule) => rule.name)])];
const SWITCH_SCHEMA = { enum: ["on", "off", true, false] };

const text = z.string({ error: "It needs a single value, not a list or a mapping." }).trim();
const onOrOff = text.pipe(z.stringbool({ error: ({ input }) => `${quote(String(input))} is not \`on\` or \`off\`.` }));
const count = matching(/^\d+$/, "a whole number, 0 or more").transform(Number);
const tag = matching(TAG, "a build tag, which has only letters, digits, `_` and `.`");
const glob = matching(/^[^\ufffd“”‘’]+$/, "a glob in UTF-8 with plain quotes");
const login = matching(LOGIN, "a login, such as `dependabot[bot]`").transform((name) => name.replace("@", ""));
const ruleKey = oneOf(RULE_KEYS, "a rule or a family");

export const FIELDS: { [Key in keyof Settings]: Field<Settings[Key]> } = {
  rules: {
    description: "Turns a family or a rule on or off. A rule's own entry wins over its family's.",
    jsonSchema: { type: "object", propertyNames: { enum: RULE_KEYS.toSorted() }, additionalProperties: SWITCH_SCHEMA },
    read: readRules,
  },
  ignore: {
    description: "Path globs that get no findings, relative to the repository's root.",
    jsonSchema: oneOrMany({ type: "string", minLength: 1 }),
    read: listOf(glob),
  },
  failOn: {
    description: "The least severity that fails the check.",
    jsonSchema: { enum: SEVERITIES },
    read: single(oneOf(SEVERITIES, "a severity")),
  },
  tags: {
    description: "More build tags to check with.",
    jsonSchema: oneOrMany({ type: "string", pattern: TAG.source }),
    read: listOf(tag, LIST_SEPARATOR),
  },
  platforms: {
    description: "More targets to check, as GOOS/GOARCH.",
    jsonSchema: oneOrMany({ enum: PLATFORMS }),
    read: listOf(oneOf(PLATFORMS, "a target of Go"), LIST_SEPARATOR),
  },
  maxComments: {
    description: "The most inline comments in one review. Further findings become annotations.",
    jsonSchema: { type: "integer", minimum: 0 },
    read: single(count),
  },
  drafts: {
    description: "Whether draft pull requests get comments too.",
    jsonSchema: SWITCH_SCHEMA,
    read: single(onOrOff),
  },
  commitFixesFor: {
    description: "Pull-request authors, such as dependabot[bot], on whose branches the safe fixes are committed.",
    jsonSchema: oneOrMany({ type: "string", pattern: LOGIN.source }),
    read: listOf(login, LIST_SEPARATOR),
  },
  signOff: {
    description: "Who signs off commits with fixes, as Name <address>.",
    jsonSchema: { type: "string", pattern: SIGNER.source },
    read: single(matching(SIGNER, "a name and an address, such as `Name <name@example.com>`")),
  },
};

function readRules(value: unknown, complain: Complain): Settings["rules"] {
  const rules: Settings["rules"] = {};
  // People also write the entries as a list, one mapping an item.
  for (const entries of [value].flat()) {
    if (!(entries instanceof Map)) {
      complain("It needs entries such as `typed-nil: off`.");
      continue;
    }
    for (const [key, state] of entries) {
      const name = single(ruleKey)(key, complain);
      if (name === undefined) continue;
      const isOn = single(onOrOff)(state ?? "", (mistake) => complain(`\`${name}\`: ${mistake}`));
      if (isOn !== undefined) rules[name] = isOn;
    }
  }
  return rules;
}

function single<Value>(schema: z.ZodType<Value>): Field<Value>["read"] {
  return (value, complain) => {
    const { data, error } = schema.safeParse(value);
    for (const issue of error?.issues ?? []) complain(issue.message);
    return data;
  };
}

/** One string stands for a list, and holds several items if there is a separator. */
function listOf(item: z.ZodType<string>, separator?: RegExp): Field<string[]>["read"] {
  return (value, complain) =>
    [value]
      .flat()
      .flatMap((entry) => (separator && typeof entry === "string" ? entry.split(separator) : [entry]))
      .filter((entry) => entry !== "")
      .flatMap((entry) => single(item)(entry, complain) ?? []);
}

function matching(pattern: RegExp, kind: string): z.ZodString {
  return text.regex(pattern, { error: ({ input }) => `${quote(String(input))} is not ${kind}.` });
}

function oneOf<Name extends string>(names: readonly Name[], kind: string): z.ZodType<Name> {
  return text.transform((input, context) => {
    const name = matchName(input, names);
    if (name === undefined) context.addIssue(unknownName(input, kind, names));
    return name ?? z.NEVER;
  });
}

function oneOrMany(item: object): object {
  return { anyOf: [{ type: "array", items: item }, item] };
}
