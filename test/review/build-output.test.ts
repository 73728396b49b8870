import path from "node:path";
import { expect, test } from "@jest/globals";
import { parseBuildOutput } from "../../src/review/build/build-output.ts";

test("Windows paths in the compiler's output become the repository's own", () => {
  const places = [".\\a.go", "store\\b.go", "C:\\my repo\\lib\\c.go", "C:\\Go\\src\\io.go", "D:\\my repo\\d.go"];
  const output = ["# example.com/m", ...places.map((file) => `${file}:3:7: wrong`), ""].join("\r\n");
  const [{ errors }] = parseBuildOutput(output, "C:\\my repo", "app", path.win32);
  expect(errors).toEqual(
    ["app/a.go", "app/store/b.go", "lib/c.go"].map((file) => ({ path: file, line: 3, column: 7, message: "wrong" })),
  );
});
