import { beforeAll, expect, test } from "@jest/globals";
import { reviewSnippets, type Reviewed } from "../../support/review.ts";
import { asPackage, declarationsOf } from "./snippets.ts";

/** `«old|new»` shows what the first fix changes. `titles` lists every fix that is offered. */
const FIXES: Record<string, { code: string; titles: string[] }> = {
  "a returned variable is tested, with the other results kept": {
    code: `
func F(n int) (int, error) {
	var bad *E
	if n < 0 {
		bad = &E{n}
	}
	«|if bad == nil {
		return n + 1, nil
	}
	»return n + 1, bad
}`,
    titles: ["Test `bad` before it becomes an `error`", "Declare `bad` as an `error`"],
  },
  "a variable that is given a possibly nil pointer is not retyped": {
    code: `
func F(n int) error {
	var bad *E
	if n != 5 {
		bad = check(n)
	}
	«|if bad == nil {
		return nil
	}
	»return bad
}`,
    titles: ["Test `bad` before it becomes an `error`"],
  },
  "a variable whose method is called while it may be nil is not retyped": {
    code: `
func F(n int) int {
	var square *Square
	if n > 0 {
		square = &Square{n}
	}
	«|var s Shape
	if square != nil {
		s = square
	}
	»return area(«square|s») + square.Area()
}`,
    titles: ["Test `square` before it becomes a `Shape`"],
  },
  "a variable that is never set is retyped": {
    code: `
func F() error {
	var bad «*E|error»
	return bad
}`,
    titles: ["Declare `bad` as an `error`", "Test `bad` before it becomes an `error`"],
  },
  "a call is made once": {
    code: `
func F(next func() int) error {
	«return check(next())|if err := check(next()); err != nil {
		return err
	}
	return nil»
}`,
    titles: ["Test the `*E` before it becomes an `error`", "Let `check` return an `error`"],
  },
  "a helper whose pointer another caller keeps is not retyped": {
    code: `
func Keep(n int) any {
	bad := check(n)
	return bad
}

func F(n int) error {
	«return check(n)|if err := check(n); err != nil {
		return err
	}
	return nil»
}`,
    titles: ["Test the `*E` before it becomes an `error`"],
  },
  "an exported function is not retyped": {
    code: `
func Check(n int) *E { return check(n) }

func F(n int) error {
	«return Check(n)|if err := Check(n); err != nil {
		return err
	}
	return nil»
}`,
    titles: ["Test the `*E` before it becomes an `error`"],
  },
  "forwarded results are received": {
    code: `
func F(n int) (int, error) {
	«return halve(n)|result, err := halve(n)
	if err == nil {
		return result, nil
	}
	return result, err»
}`,
    titles: ["Test the `*E` before it becomes an `error`", "Let `halve` return an `error`"],
  },
  "results forwarded to a call are received": {
    code: `
func show(n int, err error) string { return fmt.Sprint(n, err == nil) }

func F(n int) string {
	«return show(halve(n))|result, halveErr := halve(n)
	var err error
	if halveErr != nil {
		err = halveErr
	}
	return show(result, err)»
}`,
    titles: ["Test the `*E` before it becomes an `error`", "Let `halve` return an `error`"],
  },
  "earlier calls keep their order": {
    code: `
func F(next func() int, n int) (int, error) {
	«return next(), check(n)|nextResult := next()
	var err error
	if checkErr := check(n); checkErr != nil {
		err = checkErr
	}
	return nextResult, err»
}`,
    titles: ["Test the `*E` before it becomes an `error`", "Let `check` return an `error`"],
  },
  "a reused err gives way to one of the pointer's type": {
    code: `
func F(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0, err
	}
	«err = check(n)
	if|if err := check(n);» err != nil {
		return 0, err
	}
	return n, nil
}`,
    titles: [
      "Keep `err` a `*E` for its nil test",
      "Test the `*E` before it becomes an `error`",
      "Let `check` return an `error`",
    ],
  },
  "a reused err that is read later is still assigned": {
    code: `
func F(c io.Closer, n int) error {
	err := c.Close()
	log.Println(err)
	«err = check(n)|if checkErr := check(n); checkErr != nil {
		err = checkErr
	} else {
		err = nil
	}»
	if err != nil {
		log.Println(err)
	}
	return err
}`,
    titles: ["Test the `*E` before it becomes an `error`", "Let `check` return an `error`"],
  },
  "a literal in the header of the new if gets parentheses": {
    code: `
type Form struct{ n int }

func (f Form) Check() *E { return check(f.n) }

func F(n int) error {
	«return Form{n}.Check()|if err := (Form{n}.Check()); err != nil {
		return err
	}
	return nil»
}`,
    titles: ["Test the `*E` before it becomes an `error`"],
  },
  "a shadowed len is not called": {
    code: `
func F(len int) error {
	var list List
	if len < 0 {
		list = append(list, &E{len})
	}
	«|if list == nil {
		return nil
	}
	»return list
}`,
    titles: ["Test `list` before it becomes an `error`"],
  },
  "a switch that delegates is no failure path": {
    code: `
func F(kind string, n int) error {
	switch kind {
	case "count":
		«return check(n)|if err := check(n); err != nil {
			return err
		}
		return nil»
	}
	return nil
}`,
    titles: ["Test the `*E` before it becomes an `error`", "Let `check` return an `error`"],
  },
  "an early exit with zero results is a failure path": {
    code: `
func F(status int) (string, error) {
	if status != 200 {
		return "", check(status)
	}
	return "body", nil
}`,
    titles: [],
  },
  "a last exit after the success is a failure path": {
    code: `
func F(status int) (string, error) {
	if status == 200 {
		return "body", nil
	}
	return "", check(status)
}`,
    titles: [],
  },
  "an exit after an error is a failure path": {
    code: `
func F(c io.Closer, n int) error {
	if err := c.Close(); err != nil {
		return check(n)
	}
	return c.Close()
}`,
    titles: [],
  },
};

const side = (code: string, which: "$1" | "$2") => `${code.trim()}\n`.replace(/«(.*?)\|(.*?)»/gs, which);
const CRLF = "a call is made once";

let reviewed: Record<string, Reviewed>;
beforeAll(async () => {
  const snippets = Object.entries(FIXES).map(([name, { code }]) => [name, asPackage(side(code, "$1"))]);
  const files = asPackage(side(FIXES[CRLF].code, "$1"));
  const crlf = { ...files, "p.go": files["p.go"].replaceAll("\n", "\r\n") };
  reviewed = await reviewSnippets({ ...Object.fromEntries(snippets), crlf });
}, 300_000);

test.each(Object.keys(FIXES))("%s", (name) => {
  const { findings, fixedFiles } = reviewed[name];
  expect(findings.map(({ fixes }) => fixes.map(({ title }) => title))).toEqual([FIXES[name].titles]);
  expect(declarationsOf(fixedFiles["p.go"])).toBe(side(FIXES[name].code, "$2"));
});

test("a file with CRLF keeps its line endings", () => {
  expect(reviewed.crlf.fixedFiles["p.go"]).toBe(reviewed[CRLF].fixedFiles["p.go"].replaceAll("\n", "\r\n"));
});
