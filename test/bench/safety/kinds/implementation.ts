import type { Dice } from "../dice.ts";
import type { Kind, Sketch } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import type { Use } from "../use.ts";
import { LARGE_INTEGERS, NUMBERS, smallOdd, TYPES, valueOf } from "../values.ts";

/** An interface or a function type with this signature, a driver that calls it as `handle`, and a use that implements it. */
function handler(dice: Dice, signature: string, driver: string, own: string, body: string): Sketch {
  if (dice.oneIn(2)) {
    return {
      lib: `type Handler§ func${signature}\n\nfunc Drive§(handle Handler§) {\n${driver}\n}`,
      use(use) {
        if (dice.oneIn(2)) return use.call(`@Drive§(func${own} {\n${body}\n})`);
        use.declare(`func handle¤${own} {\n${body}\n}`);
        use.call("@Drive§(handle¤)");
      },
    };
  }
  return {
    lib: `type Handler§ interface {\nHandle§${signature}\n}\n\nfunc Drive§(h Handler§) {\n${driver.replace("handle(", "h.Handle§(")}\n}`,
    use: (use) => implement(dice, use, `Handle§${own} {\n${body}\n}`),
  };
}

function implement(dice: Dice, use: Use, method: string): void {
  const star = dice.pick(["", "*"]);
  use.declare("type worker¤ struct{}");
  use.declare(`func (w ${star}worker¤) ${method}`);
  use.call(`@Drive§(${use.operand(`${star}worker¤`, `${star && "&"}worker¤{}`)})`);
}

export const implementation: Kind = {
  head: "migration",
  scenarios: {
    "gains-a-parameter"(dice) {
      const [kept, added] = [dice.pick(NUMBERS), dice.pick(TYPES)];
      const driver = `handle(${changed("", `${valueOf(dice, added)}, `)}${smallOdd(dice)})`;
      const signature = `(${changed("", `extra ${added}, `)}job ${kept})`;
      return handler(dice, signature, driver, `(${stale("", `_ ${added}, `)}job ${kept})`, 'trace.Show("§", job)');
    },

    "new-parameter-shadows"(dice) {
      const type = dice.pick(NUMBERS);
      const signature = `(job string${changed("", `, Limit§ ${type}`)})`;
      const own = `(job string${stale("", `, _ ${type}`)})`;
      const sketch = handler(dice, signature, `handle("§"${changed("", ", 1")})`, own, "trace.Show(job, Limit§)");
      return { ...sketch, layout: "together", lib: `var Limit§ ${type} = ${smallOdd(dice)}\n\n${sketch.lib}` };
    },

    "parameters-trade-places"(dice) {
      const type = dice.pick(NUMBERS);
      const signature = dice.pick([
        changed(`(old, next ${type})`, `(next, old ${type}, why string)`),
        changed(`(${type}, ${type})`, `(${type}, ${type}, string)`),
        changed(`(old, next ${type})`, `(after, before ${type}, why string)`),
      ]);
      const own = stale(`(old, next ${type})`, `(next, old ${type}, _ string)`);
      return handler(dice, signature, `handle(${changed("1, 2", '2, 1, "§"')})`, own, 'trace.Show("§", old, next)');
    },

    "parameter-with-new-unit"(dice) {
      const [type, count] = [dice.pick(LARGE_INTEGERS), smallOdd(dice)];
      const driver = `handle(${count}${changed("", " * time.Second")})`;
      const body = `trace.Show("§", ${stale("float64(wait)", "wait.Seconds()")})`;
      return handler(
        dice,
        `(wait ${changed(type, "time.Duration")})`,
        driver,
        `(wait ${stale(type, "time.Duration")})`,
        body,
      );
    },

    "gains-a-result"(dice) {
      const type = dice.pick(TYPES);
      const [result, goOn, test] = dice.pick([
        ["error", "nil", "!= nil"],
        ["bool", "true", "== false"],
        ["bool", "false", "== true"],
        ["int", "1", "== 0"],
      ] as const);
      const call = `handle(${valueOf(dice, type)})`;
      const driver = `for range 2 {\n${changed("", "if ")}${call}${changed("", ` ${test} {\nreturn\n}`)}\n}`;
      const body = `trace.Show("§", job)${stale("", `\nreturn ${goOn}`)}`;
      return handler(
        dice,
        `(job ${type})${changed("", ` ${result}`)}`,
        driver,
        `(job ${type})${stale("", ` ${result}`)}`,
        body,
      );
    },

    "method-renamed"(dice) {
      const isNegated = dice.oneIn(2);
      const name = isNegated ? dice.pick(["Skip§", "Filter§"]) : "Accept§";
      return {
        lib: `type Handler§ interface {
            ${changed("Keep§", name)}(job int) bool
          }

          func Drive§(h Handler§) {
            trace.Show("driving §", ${changed("h.Keep§", `${isNegated ? "!" : ""}h.${name}`)}(${smallOdd(dice)}))
          }`,
        use: (use) =>
          implement(
            dice,
            use,
            `${stale("Keep§", name)}(job int) bool {\nreturn job ${isNegated ? stale(">", "<=") : ">"} 5\n}`,
          ),
      };
    },

    "old-method-has-another-caller"(dice) {
      const old = dice.pick(["String", "Error"]);
      return {
        lib: `type Handler§ interface {
            ${changed(old, "Label§")}() string
          }

          func Drive§(h Handler§) {
            trace.Show("driving §", h.${changed(old, "Label§")}(), fmt.Sprint(h))
          }`,
        use(use) {
          implement(dice, use, `${old}() string {\nreturn "worker §"\n}`);
          use.declare(stale("", 'func (worker¤) Label§() string {\nreturn "worker §"\n}'));
        },
      };
    },
  },
};
