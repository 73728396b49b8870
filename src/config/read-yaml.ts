import { LineCounter, parseDocument, visit } from "yaml";
import { Failure, messageOf } from "../failure.ts";
import { quote } from "./names.ts";

/**
 * Reads a YAML file however it was saved. Mappings become `Map`s and every scalar stays text, so that a tag
 * such as `1.20` keeps its spelling. Invalid YAML throws a `Failure` that names the line.
 */
export function readYaml(bytes: Uint8Array): unknown {
  const lineCounter = new LineCounter();
  const document = parseDocument(decode(bytes), { schema: "failsafe", prettyErrors: false, lineCounter });
  function failAt(offset: number, cause: string): never {
    throw new Failure(`Line ${lineCounter.linePos(offset).line} is not valid YAML: ${cause}.`);
  }

  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document)) failAt(alias.range?.[0] ?? 0, `put ${quote(`*${alias.source}`)} in quotes`);
    },
  });
  const [error] = [...document.errors, ...document.warnings];
  if (error) failAt(error.pos[0], error.code === "MULTIPLE_DOCS" ? "a second document starts here" : error.message);
  try {
    return document.toJS({ mapAsMap: true });
  } catch (cause) {
    throw new Failure(`The YAML cannot be read: ${messageOf(cause)}.`);
  }
}

function decode(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/\r\n?/g, "\n")
    .replaceAll("\u00a0", " ") // Text copied from a web page is indented with these.
    .replaceAll("\ufeff", "");
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of the first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
