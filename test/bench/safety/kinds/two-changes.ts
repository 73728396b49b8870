// One use meets two changes, or a change and a mistake. The fix for one must not vouch for the other.
import type { Kind } from "../scenario.ts";
import { changed, slip, stale } from "../template.ts";
import { NUMBERS, smallOdd, TYPES, valueOf, WIDENINGS } from "../values.ts";
import { someCallee } from "./callee.ts";

export const twoChanges: Kind = {
  head: "migration",
  scenarios: {
    "renamed-argument-of-retyped-call"(dice) {
      const [narrow, wide] = dice.pick(WIDENINGS);
      const hasNewUnit = dice.oneIn(2);
      return {
        lib: `func ${changed("Count§", "OnHand§")}(shelf string) ${narrow} {
            trace.Show("counting §", shelf)
            return ${smallOdd(dice)}
          }

          func Report§(n ${changed(narrow, wide)}) {
            trace.Show("reporting §", float64(n)${changed("", hasNewUnit ? "/10" : "")})
          }`,
        use(use) {
          const count = `@${stale("Count§", "OnHand§")}(${use.argument("string")})`;
          use.call(`@Report§(${stale("", `${wide}(`)}${count}${stale("", hasNewUnit ? ") * 10" : ")")})`);
        },
      };
    },

    "rename-beside-a-lost-declaration"(dice) {
      const [type, other] = [dice.pick(TYPES), dice.pick(NUMBERS)];
      const lost = `func Guess§() ${other} {\nfor n := range 9 {\nif n > 2 {\nreturn ${other}(n)\n}\n}\nreturn 0\n}`;
      return {
        lib: `func ${changed("Peek§", "Front§")}() ${type} {
            trace.Show("peeking at §")
            return ${valueOf(dice, type)}
          }

          ${changed(lost, "")}`,
        use: (use) =>
          use.nest(`trace.Show(@${stale("Peek§", "Front§")}(), "and", ${stale("@Guess§()", `${other}(3)`)})`),
      };
    },

    "renamed-and-reordered"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(NUMBERS);
      return {
        lib: `${owner}
          ${func} ${changed(`Move§(from, to ${type})`, `Transfer§(to, from ${type})`)} {
            trace.Show("moving §", from, to)
          }`,
        use(use) {
          const [callee, first, second] = [from(use), use.variable(type, "1"), use.variable(type, smallOdd(dice))];
          use.call(`${callee}${stale("Move§", "Transfer§")}(${stale(`${first}, ${second}`, `${second}, ${first}`)})`);
        },
      };
    },

    "rename-hides-a-range-index"(dice) {
      const type = dice.pick(["int64", "float64", "string"]);
      return {
        lib: `func ${changed("Suites§", "Ciphers§")}() []${type} {
            trace.Show("listing §")
            return []${type}{${type === "string" ? '"aes", "des"' : "70, 80"}}
          }`,
        use(use) {
          use.add(`for ${slip("one", "_, one")} := range @${stale("Suites§", "Ciphers§")}() {`);
          use.want(type, "one");
          use.add("}");
        },
      };
    },
  },
};
