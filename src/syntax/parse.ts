import Parser from "tree-sitter";
import Go from "tree-sitter-go";

let parser: Parser | undefined;

/**
 * Parses Go so that every index in the tree is a byte offset. tree-sitter counts UTF-16 units,
 * so it is given an ASCII stand-in of the same length in bytes; nodes take their text from the real file.
 */
export function parseGo(bytes: Buffer): Parser.Tree {
  if (!parser) {
    parser = new Parser();
    parser.setLanguage(Go as Parser.Language);
  }
  return parser.parse(asciiStandIn(bytes));
}

function asciiStandIn(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "   ")
    .replace(/'[\xc0-\xff][\x80-\xbf]+'/g, (rune) => "'x'".padEnd(rune.length))
    .replace(/[\x80-\xff]/g, "x");
}
