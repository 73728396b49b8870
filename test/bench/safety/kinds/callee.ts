import type { Dice } from "../dice.ts";
import type { Use } from "../use.ts";

/** Lets one scenario declare and call functions, or methods with either kind of receiver. */
export interface Callee {
  /** The receiver's type, if there is one. */
  owner: string;
  /** What a declaration starts with, up to its name. */
  func: string;
  /** What stands before the name in a call from a sibling. */
  self: string;
  /** What stands before the name in a call from this use. */
  from(use: Use): string;
}

export function someCallee(dice: Dice): Callee {
  const star = dice.pick([undefined, undefined, "", "*"]);
  if (star === undefined) return { owner: "", func: "func", self: "", from: () => "@" };
  return {
    owner: "type Desk§ struct {\nSeat§ int\n}\n",
    func: `func (d ${star}Desk§)`,
    self: "d.",
    from: (use) => `${star ? use.operand("*@Desk§", "&@Desk§{}") : use.operand("@Desk§", "@Desk§{}")}.`,
  };
}
