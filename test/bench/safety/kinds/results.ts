import type { Kind } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import { NUMBERS, smallOdd, TYPES, valueOf } from "../values.ts";
import { someCallee } from "./callee.ts";

export const results: Kind = {
  head: "migration",
  scenarios: {
    "new-one-adds-nothing"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [kept, added] = [dice.pick(TYPES), dice.pick(NUMBERS)];
      return {
        lib: `${owner}
          ${func} Read§() ${changed(kept, `(${kept}, ${added})`)} {
            trace.Show("reading §")
            return ${valueOf(dice, kept)}${changed("", `, ${valueOf(dice, added)}`)}
          }`,
        use: (use) => use.nest(`got${stale("", ", _")} := ${from(use)}Read§()\ntrace.Show(got)`),
      };
    },

    "new-one-holds-the-rest"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(NUMBERS);
      const [before, after, both] = dice.pick([
        ["n", "n - 1, 1", "got + rest"],
        ["n", "min(n, 2), n - min(n, 2)", "got + rest"],
        ["n * 2", "n, 2", "got * rest"],
      ] as const);
      return {
        lib: `${owner}
          ${func} Total§(n ${type}) ${changed(type, `(${type}, ${type})`)} {
            trace.Show("adding up §")
            return ${changed(before, after)}
          }`,
        use(use) {
          use.add(`got${stale("", ", rest")} := ${from(use)}Total§(${use.argument(type, smallOdd(dice))})`);
          use.read(type, stale("got", both));
        },
      };
    },

    "new-one-tells-of-failure"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [type, fine, failed, test] = dice.pick([
        ["error", "nil", 'errors.New("no §")', "status != nil"],
        ["bool", "true", "false", "!status"],
        ["int", "0", "404", "status != 0"],
      ] as const);
      return {
        lib: `${owner}
          ${func} Port§(name string) ${changed("int", `(int, ${type})`)} {
            if name != "§" {
              return ${changed("8080", `0, ${failed}`)}
            }
            return 443${changed("", `, ${fine}`)}
          }`,
        use(use) {
          const call = `${from(use)}Port§(${use.argument("string")})`;
          use.declare("func carry¤(work func() error) {\ntrace.Show(work())\n}");
          use.nest(`carry¤(func() error {
            port${stale("", ", status")} := ${call}${stale("", `\nif ${test} {\nport = 8080\n}`)}
            trace.Show(port)
            return nil
          })`);
        },
      };
    },

    "one-dropped"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(NUMBERS);
      const [value, dropsFirst] = [smallOdd(dice), dice.oneIn(2)];
      const isStillThere = dice.oneIn(2);
      return {
        lib: `${owner}
          ${func} Measure§() ${changed(`(${type}, ${type})`, type)} {
            var width, height ${type} = ${value}, ${value} + 1
            trace.Show("measuring §", width, height)
            return ${changed("width, height", dropsFirst ? "height" : "width")}
          }`,
        use(use) {
          const wantsFirst = isStillThere !== dropsFirst;
          use.add(`${stale(wantsFirst ? "got, _" : "_, got", "got")} := ${from(use)}Measure§()`);
          use.read(type, `got${stale("", isStillThere ? "" : wantsFirst ? " - 1" : " + 1")}`);
        },
      };
    },

    reordered(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(NUMBERS);
      const hasNames = dice.oneIn(2);
      const [before, after] = hasNames
        ? [`(low, high ${type})`, `(high, low ${type}, unit string)`]
        : [`(${type}, ${type})`, `(${type}, ${type}, string)`];
      return {
        lib: `${owner}
          ${func} Bounds§(n ${type}) ${changed(before, after)} {
            return ${changed("n - 1, n + 1", 'n + 1, n - 1, "§"')}
          }`,
        use(use) {
          const call = `${from(use)}Bounds§(${use.argument(type, smallOdd(dice))})`;
          use.nest(`${stale("least, most", "most, least, _")} := ${call}\ntrace.Show(least, most)`);
        },
      };
    },

    "error-dropped"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(NUMBERS);
      const couldFail = dice.oneIn(2);
      const failure = `if n == 0 {\nreturn 0${changed(", context.Canceled", "")}\n}`;
      return {
        lib: `${owner}
          ${func} Share§(n ${type}) ${changed(`(${type}, error)`, type)} {
            trace.Show("sharing §")
            ${couldFail ? failure : ""}
            return n${changed(", nil", "")}
          }`,
        use(use) {
          const call = `${from(use)}Share§(${use.argument(type, "0")})`;
          use.nest(`got${stale(", err", "")} := ${call}
            if ${stale("err != nil", couldFail ? "got == 0" : "false")} {
              trace.Show("failed")
            }
            trace.Show(got)`);
        },
      };
    },
  },
};
