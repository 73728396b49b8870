import type { GoType } from "../checker/go-type.ts";

const LONGEST = 48;
const STRING_OR_COMMENT = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`)| *\/\/.*| *\/\*[^]*?\*\//g;
const SOUNDS_LIKE_A_VOWEL =
  /^(?:[aeioAEIO]|[uU](?!int|s[ae]|rl|RL|ni|uid|UID|\b)|(?:http|html|xml|sql|fs|[FHLMNRSX])\b|HTTP)/;

/** Code for a message: in backticks, on one line, without comments, and shortened if it is long. */
export function quote(code: string | { text: string }): string {
  const text = (typeof code === "string" ? code : code.text)
    .replace(STRING_OR_COMMENT, "$1")
    .replace(/\s*\n\s*/g, " ")
    .replaceAll("`", '"');
  return `\`${shortened(text)}\``;
}

/** A type with its article: "an `int`", "a `*User`", "an untyped float". */
export function aType(type: GoType): string {
  if (type.kind === "nil") return "`nil`";
  if (type.untyped) return `an ${type.text}`;
  return `${SOUNDS_LIKE_A_VOWEL.test(type.text) ? "an" : "a"} ${quote(type)}`;
}

/** "a", "a and b", "a, b and c" */
export function listed(items: readonly string[], conjunction = "and"): string {
  return [items.slice(0, -1).join(", "), ...items.slice(-1)].filter(Boolean).join(` ${conjunction} `);
}

/** What stands in the last brackets goes first, since the name before them says most. */
function shortened(text: string): string {
  const characters = Array.from(text);
  if (characters.length <= LONGEST) return text;
  const open = openingOfLastBracket(text);
  if (open > 0 && open < LONGEST - 2) return `${text.slice(0, open + 1)}…${text.slice(-1)}`;
  return `${characters
    .slice(0, LONGEST - 1)
    .join("")
    .trimEnd()}…`;
}

function openingOfLastBracket(text: string): number {
  let depth = 0;
  for (let index = text.length - 1; index >= 0; index--) {
    depth += Number(")}".includes(text.charAt(index))) - Number("({".includes(text.charAt(index)));
    if (depth === 0) return index < text.length - 1 ? index : -1;
  }
  return -1;
}
