// Real code: packages of the installed Go, as a module of their own, and a pull request with one mistake of each kind.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const MODULE = "example.com/std";
const COPIED = [
  "encoding/csv/reader.go",
  "encoding/csv/reader_test.go",
  "encoding/csv/writer.go",
  "encoding/csv/writer_test.go",
  "text/tabwriter/tabwriter.go",
  "text/tabwriter/tabwriter_test.go",
  "container/list/list.go",
  "container/list/list_test.go",
];

const FIELD_COUNT_HELPER = `
// checkFieldCount reports whether the record has the expected number of fields.
func (r *Reader) checkFieldCount(record []string, line int) error {
	var err *ParseError
	if len(record) != r.FieldsPerRecord {
		err = &ParseError{StartLine: line, Line: line, Column: 1, Err: ErrFieldCount}
	}
	return err
}
`;

export function standardLibrary() {
  const sources = path.join(execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim(), "src");
  const read = (file) => fs.readFileSync(path.join(sources, file), "utf8").replace('. "text/', `. "${MODULE}/text/`);
  const main = {
    "go.mod": `module ${MODULE}\n\ngo 1.26\n`,
    ...Object.fromEntries(COPIED.map((file) => [file, read(file)])),
  };

  const reader = altered(main["encoding/csv/reader.go"], [
    ["r.offset += int64(readSize)", "r.offset += readSize"],
    [
      /if len\(dst\) != r\.FieldsPerRecord && err == nil \{[^]*?\n\t\t\}/,
      "if err == nil {\n\t\t\terr = r.checkFieldCount(dst, recLine)\n\t\t}",
    ],
  ]);
  const tabwriter = altered(main["text/tabwriter/tabwriter.go"], [
    ["(b *Writer) updateWidth", "(b Writer) updateWidth"],
  ]);
  return {
    main,
    change: { "encoding/csv/reader.go": reader + FIELD_COUNT_HELPER, "text/tabwriter/tabwriter.go": tabwriter },
  };
}

function altered(text: string, replacements: [string | RegExp, string][]) {
  return replacements.reduce((before, [old, replacement]) => {
    const after = before.replace(old, replacement);
    if (after === before) throw new Error(`This Go's sources no longer have ${old}`);
    return after;
  }, text);
}
