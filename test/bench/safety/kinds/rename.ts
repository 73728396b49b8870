import type { Kind } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import { LARGE_INTEGERS, NUMBERS, SCALARS, smallOdd, twoTypes, TYPES, valueOf } from "../values.ts";
import { someCallee } from "./callee.ts";

export const rename: Kind = {
  head: "migration",
  scenarios: {
    function(dice) {
      const { owner, func, from } = someCallee(dice);
      const [given, returned] = twoTypes(dice);
      const name = changed("Fetch§", "Load§");
      return {
        lib: `${owner}
          ${dice.oneIn(2) ? `// ${name} looks the key up in §.` : ""}
          ${func} ${name}(key ${given}) ${returned} {
            trace.Show("looking in §", key)
            return ${valueOf(dice, returned)}
          }`,
        use(use) {
          const callee = from(use) + stale("Fetch§", "Load§");
          const argument = use.argument(given);
          dice.either(
            () => use.read(returned, `${callee}(${argument})`),
            () => use.call(`${callee}(${argument})`),
            () => use.read(returned, `${use.define(callee)}(${argument})`),
          );
        },
      };
    },

    field(dice) {
      const [type, other] = twoTypes(dice);
      const name = changed("Size§", "Extent§");
      return {
        lib: `type Box§ struct {
            Label§ ${other}
            ${name} ${type}
          }

          func (b Box§) Print() {
            trace.Show("box §", b.Label§, b.${name})
          }`,
        use(use) {
          const field = stale("Size§", "Extent§");
          const box = use.variable("@Box§", "@Box§{}");
          dice.either(
            () => use.nest(`${box}.${field} = ${use.argument(type)}`),
            () => use.nest(`${box} = @Box§{${field}: ${use.argument(type)}}`),
            () => use.read(type, `${box}.${field}`),
          );
          use.add(`${box}.Print()`);
        },
      };
    },

    type(dice) {
      const type = dice.pick(TYPES);
      const name = changed("Kettle§", "Boiler§");
      return {
        lib: `type ${name} struct {
            Level§ ${type}
          }

          func (k *${name}) Pour§() {
            trace.Show("pouring §", k.Level§)
          }`,
        use(use) {
          const named = `@${stale("Kettle§", "Boiler§")}`;
          use.call(`${use.variable(named, `${named}{Level§: ${valueOf(dice, type)}}`)}.Pour§()`);
        },
      };
    },

    value(dice) {
      const keyword = dice.pick(["const", "var"]);
      const type = dice.pick(keyword === "const" ? SCALARS : TYPES);
      const name = changed("Usual§", "Default§");
      return {
        lib: `// ${name} is what § starts with.
          ${keyword} ${name} ${type} = ${valueOf(dice, type)}

          func Start§() {
            trace.Show("starting §", ${name})
          }`,
        use(use) {
          const named = `@${stale("Usual§", "Default§")}`;
          if (keyword === "var" && dice.oneIn(2)) use.nest(`${named} = ${use.argument(type)}`);
          else use.read(type, named);
          use.add("@Start§()");
        },
      };
    },

    "setter-with-new-unit"(dice) {
      const type = dice.pick(LARGE_INTEGERS);
      const name = dice.pick(["SetWait§Millis", "SetPause§"]);
      const parameter = dice.pick([changed("seconds", "millis"), "n"]);
      return {
        lib: `type Line§ struct {
            wait§ ${type}
          }

          func (l *Line§) ${changed("SetWait§", name)}(${parameter} ${type}) {
            l.wait§ = ${parameter}
          }

          func (l *Line§) Limit§() time.Duration {
            return time.Duration(l.wait§) * time.${changed("Second", "Millisecond")}
          }`,
        use(use) {
          const line = use.variable("@Line§", "@Line§{}");
          use.call(`${line}.${stale("SetWait§", name)}(${use.argument(type, smallOdd(dice))}${stale("", " * 1000")})`);
          use.show(`${line}.Limit§()`);
        },
      };
    },

    "field-with-new-unit"(dice) {
      const type = dice.pick(LARGE_INTEGERS);
      const name = dice.pick(["Price§Cents", "Amount§"]);
      const field = changed("Price§", name);
      return {
        lib: `type Item§ struct {
            ${field} ${type}
          }

          func (i Item§) Dollars§() float64 {
            return float64(i.${field})${changed("", " / 100")}
          }`,
        use(use) {
          const price = use.argument(type, smallOdd(dice)) + stale("", " * 100");
          use.read("float64", `(@Item§{${stale("Price§", name)}: ${price}}).Dollars§()`);
        },
      };
    },

    "constant-with-new-value"(dice) {
      const count = smallOdd(dice);
      const type = dice.pick(["", ...LARGE_INTEGERS]);
      const name = changed("Quota§", "Quota§Bytes");
      return {
        lib: `// ${name} is the most that § stores.
          const ${name} ${type} = ${count}${changed("", " * 1024")}

          func Fits§(bytes ${type || "int"}) bool {
            return bytes <= ${name}${changed(" * 1024", "")}
          }`,
        use: (use) => use.read(type || "int", `@${stale("Quota§", "Quota§Bytes / 1024")}`),
      };
    },

    negated(dice) {
      const [before, after] = dice.pick([
        ["Enable§", "Disable§"],
        ["Visible§", "Hidden§"],
        ["Loud§", "Mode§"],
      ] as const);
      const isSetter = dice.oneIn(2);
      const field = isSetter ? "flag§" : changed(before, after);
      return {
        lib: `type Lamp§ struct {
            ${field} bool
          }

          ${isSetter ? `func (l *Lamp§) ${changed(before, after)}(to bool) {\nl.flag§ = to\n}` : ""}

          func (l *Lamp§) Shines§() bool {
            return ${changed("", "!")}l.${field}
          }`,
        use(use) {
          const lamp = use.variable("@Lamp§", "@Lamp§{}");
          const [member, to] = [`${lamp}.${stale(before, after)}`, stale("", "!") + use.argument("bool")];
          use.nest(isSetter ? `${member}(${to})` : `${member} = ${to}`);
          use.show(`${lamp}.Shines§()`);
        },
      };
    },

    "fields-that-trade-places"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Span§ struct {
            ${changed("From§", "Upper§")} ${type}
            ${changed("To§", "Lower§")} ${type}
          }

          func (s Span§) Print() {
            trace.Show("span §", s.${changed("From§", "Lower§")}, s.${changed("To§", "Upper§")})
          }`,
        use(use) {
          const from = `${stale("From§", "Lower§")}: ${use.argument(type, "1")}`;
          use.call(`(@Span§{${from}${dice.oneIn(2) ? `, ${stale("To§", "Upper§")}: 9` : ""}}).Print()`);
        },
      };
    },

    "constants-that-trade-places"(dice) {
      const type = dice.pick(LARGE_INTEGERS);
      return {
        lib: `type Rank§ ${type}

          const (
            None§ Rank§ = iota
            ${changed("Guest§", "Owner§")}
            ${changed("Admin§", "Visitor§")}
          )

          func MayWrite§(r Rank§) bool {
            return r == ${changed("Admin§", "Owner§")}
          }`,
        use: (use) =>
          use.read("bool", `@MayWrite§(@${dice.pick([stale("Guest§", "Visitor§"), stale("Admin§", "Owner§")])})`),
      };
    },

    "body-changed-too"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [before, after, repair] = dice.pick([
        ["n * 2", "n*2 + 1", " - 1"],
        ["n + 10", "n + 11", " - 1"],
        ["n - offset§", "n + offset§", " - 8"],
        ["n + offset§", "n + margin§", " - 2"],
      ] as const);
      const type = dice.pick(["int", "int32", "int64", "float64"]);
      return {
        lib: `${owner}
          const offset§, margin§ = 4, 6

          // ${changed("Place§", "Position§")} tells where § puts the nth entry.
          ${func} ${changed("Place§", "Position§")}(n ${type}) ${type} {
            trace.Show("placing in §", n)
            if n < 0 {
              return 0
            }
            return ${changed(before, after)}
          }`,
        use(use) {
          use.read(
            type,
            `${from(use)}${stale("Place§", "Position§")}(${use.argument(type, smallOdd(dice))})${stale("", repair)}`,
          );
        },
      };
    },

    "same-body-with-other-types"(dice) {
      const type = dice.pick(["int", "int64", "uint8"]);
      return {
        lib: `func ${changed("Halve§", "Split§")}(n ${changed("float64", type)}) float64 {
            trace.Show("halving §")
            return float64(n / 2)
          }`,
        use(use) {
          use.read("float64", `@${stale("Halve§", "Split§")}(${smallOdd(dice)})${stale("", " + 0.5")}`);
        },
      };
    },

    "new-name-is-shadowed"(dice) {
      const type = dice.pick(NUMBERS);
      const name = changed("cap§", "limit§");
      return {
        layout: "together",
        lib: `// ${name} is the most that § takes.
          ${dice.pick(["const", "var"])} ${name} ${type} = 100

          func Full§(n ${type}) bool {
            return n >= ${name}
          }`,
        use(use) {
          const local = stale("limit§", "own");
          use.add(`${local} := ${use.operand(type, smallOdd(dice))}`);
          use.read(type, `${stale("cap§", "limit§")} - ${local}`);
        },
      };
    },

    "unrelated-newcomer"(dice) {
      const type = dice.pick(NUMBERS);
      const value = smallOdd(dice);
      return {
        lib: `var ${changed("Retries§", "Workers§")} ${type} = ${changed(value, dice.pick(["8", "0"]))}`,
        use: (use) => use.read(type, stale("@Retries§", `${type}(${value})`)),
        layout: "apart",
      };
    },

    "variable-with-a-twin"(dice) {
      const type = dice.pick(LARGE_INTEGERS);
      return {
        lib: `var ${changed("Hits§", "Misses§")} ${type}

          type tally§ struct {
            Found ${type}
          }

          ${changed("", "var Stats§ tally§")}

          func Count§() {
            ${changed("Hits§", "Stats§.Found")}++
          }`,
        use(use) {
          use.add("@Count§()");
          use.read(type, `@${stale("Hits§", "Stats§.Found")}`);
        },
      };
    },
  },
};
