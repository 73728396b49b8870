import * as z from "zod";
import type { Field } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import * as schema from "../../checker/schemas.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { WarningRule } from "../rule.ts";

const binaryValue = z.object({
  function: z.string(),
  call: schema.span,
  type: schema.type,
  at: schema.span,
  direct: z.boolean(),
});

/** The part of a type that has no fixed size, and the fields that lead to it. */
interface Unsized {
  type: GoType;
  fields: Field[];
}

export const unsizedBinary: WarningRule = {
  name: "unsized-binary",
  family: "assertion",
  severity: "warning",
  doc: {
    summary: "`binary.Write` or `binary.Read` is given a type that has no fixed size",
    problem:
      "The call always returns an error and moves no data. So do `binary.Append`, `binary.Encode` and `binary.Decode`.",
    reason:
      "`encoding/binary` writes no lengths and no types, so it takes only booleans, sized numbers, and arrays and " +
      "structs of those, or one slice of or pointer to them. `int` and `uint` do not count: their size depends on the target.",
    wrong: `package example

import (
	"encoding/binary"
	"io"
)

type Header struct {
	Version uint16
	Length  int
}

func Send(w io.Writer, header Header) error {
	return binary.Write(w, binary.BigEndian, header)
}
`,
    right: `package example

import (
	"encoding/binary"
	"io"
)

type Header struct {
	Version uint16
	Length  uint32
}

func Send(w io.Writer, header Header) error {
	return binary.Write(w, binary.BigEndian, header)
}
`,
    silent:
      "No fix is offered, because any would choose the wire format. Nothing is reported for a wrapper that sorts its " +
      "argument by type first, or for one in a test that hands the error on.",
  },
  async inspect(context) {
    const values = await context.program.ask("binaryValues", {}, schema.list(binaryValue));
    return (await Promise.all(values.map((value) => diagnose(context, value)))).flat();
  },
};

async function diagnose(context: RuleContext, value: z.infer<typeof binaryValue>): Promise<Diagnosis[]> {
  const unsized = await unsizedPart(context.program, contentOf(value.type), []);
  if (!unsized || !context.file(value.at.path)) return [];
  const field = unsized.fields.at(-1);
  const name = quote(unsized.fields.map((part) => part.name).join("."));
  const cause = field ? `its field ${name} is ${aType(field.type)}, which has no fixed size` : "it has no fixed size";
  const declaration = field?.declaration && context.file(field.declaration.path) ? [field.declaration] : [];
  return [
    {
      at: value.at,
      message: `\`binary.${value.function}\` always fails on ${aType(value.type)}: ${cause}`,
      explanation: `\`encoding/binary\` writes no lengths and no types, so each part must have one size on every target. ${choiceFor(unsized.type)}`,
      related: [
        ...declaration.map((at) => ({ at, message: `${name} is declared here` })),
        ...(value.direct ? [] : [{ at: value.call, message: `it reaches \`binary.${value.function}\` here` }]),
      ],
      candidates: [],
    },
  ];
}

/** One pointer and then one slice are allowed around the data. */
function contentOf(type: GoType): GoType {
  const value = type.kind === "pointer" ? (type.elem ?? type) : type;
  return value.kind === "slice" ? (value.elem ?? value) : value;
}

async function unsizedPart(program: Program, type: GoType, fields: Field[]): Promise<Unsized | undefined> {
  if (type.kind === "array" && type.elem) return unsizedPart(program, type.elem, fields);
  if (type.kind === "struct") {
    const parts = await Promise.all(
      (await program.fields(type)).map((field) => unsizedPart(program, field.type, [...fields, field])),
    );
    return parts.find(Boolean);
  }
  const isSized =
    ["bool", "int", "uint", "float", "complex", "typeParam", "invalid"].includes(type.kind) && !dependsOnTarget(type);
  return isSized ? undefined : { type, fields };
}

function dependsOnTarget({ basic = "" }: GoType): boolean {
  return ["int", "uint", "uintptr"].includes(basic);
}

function choiceFor(type: GoType): string {
  if (dependsOnTarget(type))
    return `Use the width that the format has, such as \`${type.kind}32\` or \`${type.kind}64\`.`;
  if (type.kind === "string" || type.kind === "slice")
    return "Use an array, or move the length first and the contents after it.";
  return "Move the values that it stands for one by one, or use an encoding such as `encoding/gob`.";
}
