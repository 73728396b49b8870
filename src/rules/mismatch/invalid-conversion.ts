import { aType, quote } from "../../fix/quote.ts";
import { explained } from "../../repair/reasons/explained.ts";
import { whyUnrelated } from "../../repair/reasons/unrelated-types.ts";
import type { ErrorRule } from "../rule.ts";

const WHY =
  "A conversion changes between numbers, between strings and bytes or runes, and between types with the same underlying type. It never parses, formats or encodes.";

export const invalidConversion: ErrorRule = {
  name: "invalid-conversion",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A conversion is written between types that have none",
    problem: "`[]byte(n)` of an integer, `string(p)` of a pointer, `int(flag)` of a `bool`, or a struct from a map.",
    reason: WHY,
    wrong: "package example\n\nfunc Key(id uint64) []byte {\n\treturn []byte(id)\n}\n",
    right:
      'package example\n\nimport "encoding/binary"\n\nfunc Key(id uint64) []byte {\n\treturn binary.BigEndian.AppendUint64(nil, id)\n}\n',
    silent:
      "There is never a fix, since a value has several forms as text or bytes. Where the code shows which is meant, other rules offer it.",
  },
  async diagnose({ code, at, given, wanted }, context) {
    const node = context.file(at.path)?.nodeAt(at);
    if (code !== "InvalidConversion" || !node || !given || wanted?.place !== "conversion") return undefined;
    return explained(
      node,
      `${quote(node)} is ${aType(given)}, which cannot be converted to ${quote(wanted.type)}`,
      (await whyUnrelated(context.program, given, wanted.type)) ?? WHY,
    );
  },
};
