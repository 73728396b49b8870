import { converted, textOf } from "../../syntax/code.ts";
import type { Draft } from "../../fix/draft.ts";
import { asserted, type Bridge } from "./bridge.ts";

export interface Copy {
  from: string;
  into: string;
  /** Whether `into` is a new variable. */
  declares: boolean;
  /** Set for a checked assertion: the variable to clear when an element has another type, or `_`. */
  ok?: string;
}

/** The lines that build the wanted slice or map from the held one, element by element. */
export async function copyLoop(draft: Draft, bridge: Bridge, copy: Copy): Promise<string[]> {
  const { from, into, declares, ok } = copy;
  const { wanted, element } = bridge;
  const type = await draft.type(wanted);
  const appends = wanted.kind === "slice" && ok !== undefined;
  const key = appends ? "_" : await draft.name(...(wanted.kind === "map" ? ["key", "k"] : ["i", "j"]));
  const item = await draft.name("item", "entry", "element");

  const body: string[] = [];
  let value = element?.asserted ? textOf(await asserted(draft, item, element.asserted)) : item;
  if (element?.asserted && ok !== undefined) {
    const [typed, fits] = [await draft.name("value", "typed"), await draft.name("fits", "matches")];
    const failure = ok === "_" ? `${into} = nil` : `${into}, ${ok} = nil, false`;
    body.push(`${typed}, ${fits} := ${value}`, `if !${fits} {`, `\t${failure}`, "\tbreak", "}");
    value = typed;
  }
  if (element?.converted && wanted.elem) value = textOf(converted(await draft.type(wanted.elem), value));
  body.push(appends ? `${into} = ${await draft.builtin("append")}(${into}, ${value})` : `${into}[${key}] = ${value}`);

  const made = `${await draft.builtin("make")}(${type}, ${await draft.builtin("len")}(${from}))`;
  const start = declares
    ? appends
      ? `var ${into} ${type}`
      : `${into} := ${made}`
    : `${into} = ${appends ? "nil" : made}`;
  return [start, `for ${key}, ${item} := range ${from} {`, ...body.map((line) => `\t${line}`), "}"];
}
