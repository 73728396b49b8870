import { isError, isNamed } from "../checker/go-type.ts";
import type { Program } from "../checker/program.ts";
import type { Span } from "../syntax/span.ts";
import type { Draft } from "./draft.ts";
import { pendingReleases } from "./releases.ts";
import { withhold } from "./withheld.ts";
import { zeroValue } from "./zero-value.ts";

/** Whether the last result of the innermost function around a place is an `error`. */
export async function returnsError(program: Program, at: Span): Promise<boolean> {
  return isError((await program.enclosingFunction(at))?.results?.at(-1)?.type);
}

/**
 * The lines that leave the enclosing function with an error: `return 0, err`, or `t.Fatal(err)` in a test or its
 * helper. Anywhere else the error would be lost, and the fix is withheld.
 */
async function failWith(draft: Draft, error: string): Promise<string[]> {
  const { params = [], results = [] } = (await draft.program.enclosingFunction(draft.at)) ?? {};
  if (!isError(results.at(-1)?.type)) {
    const test = params.find(({ type }) =>
      ["T", "B", "F", "TB"].some((name) => isNamed(type.elem ?? type, "testing", name)),
    );
    if (!test || ["", "_"].includes(test.name)) withhold("the function returns no error");
    return [`${test.name}.Fatal(${error})`];
  }
  const declarations: string[] = [];
  const values: string[] = [];
  for (const { type } of results.slice(0, -1)) {
    const name = type.kind === "typeParam" ? await draft.name("zero") : undefined;
    if (name) declarations.push(`var ${name} ${await draft.type(type)}`);
    values.push(name ?? (await zeroValue(draft, type)));
  }
  return [
    ...(await pendingReleases(draft.program, draft.at)),
    ...declarations,
    `return ${[...values, error].join(", ")}`,
  ];
}

/** `if condition { return ..., error }` as lines. */
export async function failIf(draft: Draft, condition: string, error: string): Promise<string[]> {
  return [`if ${condition} {`, ...(await failWith(draft, error)).map((line) => `\t${line}`), "}"];
}

/** `if err != nil { return ..., err }` as lines. */
export function passError(draft: Draft, name: string): Promise<string[]> {
  return failIf(draft, `${name} != nil`, name);
}
