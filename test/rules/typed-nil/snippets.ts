const STANDARD =
  "bytes context encoding/json errors fmt io log maps net/http os reflect slices sort strconv strings sync sync/atomic testing";

/** What the snippets share: an error type and a shape, with functions that give nil ones. */
const PRELUDE = `package p

import "errors"

type E struct{ Code int }

func (e *E) Error() string { return "failed" }

type List []*E

func (l List) Error() string { return "several failed" }

func check(n int) *E {
	if n < 0 {
		return &E{n}
	}
	return nil
}

func halve(n int) (int, *E) {
	if n%2 != 0 {
		return 0, &E{n}
	}
	return n / 2, nil
}

func wrap(err error) *E {
	if err == nil {
		return nil
	}
	return &E{1}
}

type Shape interface{ Area() int }

type Square struct{ side int }

func (s *Square) Area() int { return s.side * s.side }

func find(n int) *Square {
	if n == 0 {
		return nil
	}
	return &Square{n}
}

func open(n int) (*Square, error) {
	if n < 0 {
		return nil, errors.New("negative")
	}
	return &Square{n}, nil
}

func area(s Shape) int {
	if s == nil {
		return 0
	}
	return s.Area()
}
`;

/** Declarations as a package, with the imports that they use and the prelude. */
export function asPackage(declarations: string): Record<string, string> {
  const imports = STANDARD.split(" ")
    .filter((name) => new RegExp(`(?<![\\w.])${name.split("/").at(-1)}\\.`).test(declarations))
    .map((name) => `import "${name}"\n`);
  return { "p.go": ["package p\n", imports.join(""), declarations].filter(Boolean).join("\n"), "prelude.go": PRELUDE };
}

/** The declarations of a file that `asPackage` made. */
export function declarationsOf(file: string): string {
  return file.replace(/^package p\n\n(import (".*"|\([^)]*\))\n+)*/, "");
}
