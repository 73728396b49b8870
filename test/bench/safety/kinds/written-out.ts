import type { Dice } from "../dice.ts";
import type { Kind } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import { NUMBERS, SCALARS, smallOdd, twoTypes, TYPES, valueOf } from "../values.ts";
import { someCallee } from "./callee.ts";

/** A declaration that the pull request removes, with or without a note that it was due to go. */
function removed(dice: Dice, declaration: string): string {
  return changed(dice.pick(["", "// Deprecated: write it out.\n", "//go:fix inline\n"]) + declaration, "");
}

const NOT_INT = NUMBERS.filter((type) => type !== "int");

export const wrapper: Kind = {
  head: "migration",
  scenarios: {
    forwards(dice) {
      const { owner, func, self, from } = someCallee(dice);
      const [given, fixed] = [dice.pick(TYPES), dice.pick(SCALARS)];
      const value = valueOf(dice, fixed);
      return {
        lib: `${owner}
          ${func} PostAs§(what ${given}, how ${fixed}) int {
            trace.Show("posting §", what, how)
            return 1
          }

          ${removed(dice, `${func} Post§(what ${given}) int {\nreturn ${self}PostAs§(what, ${value})\n}`)}`,
        use(use) {
          const call = `${from(use)}${stale("Post§", "PostAs§")}(${use.argument(given)}${stale("", `, ${value}`)})`;
          dice.either(
            () => use.call(call),
            () => use.read("int", call),
          );
        },
      };
    },

    "converts-its-argument"(dice) {
      const { owner, func, self, from } = someCallee(dice);
      const [type, value] = dice.either<[string, string]>(
        () => [dice.pick([...NOT_INT, "time.Duration"]), smallOdd(dice)],
        () => [dice.pick(["[]int", "*int", "map[string]int"]), "nil"],
      );
      const taker =
        !owner && value !== "nil" && dice.oneIn(2) ? "[T any](value T)" : `(value ${dice.pick(["any", "...any"])})`;
      return {
        lib: `${owner}
          ${func} Put§${taker} {
            trace.Show("putting §", value)
          }

          ${removed(dice, `${func} PutOne§(value ${type}) {\n${self}Put§(value)\n}`)}`,
        use(use) {
          const [callee, given] = [from(use), dice.oneIn(3) ? use.operand(type, value) : value];
          use.call(callee + stale(`PutOne§(${given})`, `Put§((${type})(${given}))`));
        },
      };
    },

    "converts-its-result"(dice) {
      const [type, value] = [dice.pick(NOT_INT), smallOdd(dice)];
      return {
        lib: `const Slots§ = ${value}\n\n${removed(dice, `func Room§() ${type} {\nreturn Slots§\n}`)}`,
        use: (use) => use.read(type, stale("@Room§()", `${type}(@Slots§)`) + dice.pick(["", " / 2"])),
      };
    },

    "returns-an-interface"(dice) {
      const type = dice.pick(["*int", "[]int", "map[string]int"]);
      return {
        lib: `func Find§() ${type} {
            trace.Show("finding §")
            return nil
          }

          ${removed(dice, "func Lookup§() any {\nreturn Find§()\n}")}`,
        use: (use) => use.read("bool", `${stale("@Lookup§()", "any(@Find§())")} ${dice.pick(["==", "!="])} nil`),
      };
    },

    "reads-when-it-runs"(dice) {
      const type = dice.pick(NUMBERS);
      const isField = dice.oneIn(2);
      return {
        lib: `var Outcome§ ${type}

          type Step§ struct {
            Outcome ${type}
          }

          func (s *Step§) EndAs§(outcome ${type}) {
            trace.Show("ending §", outcome)
          }

          ${removed(dice, `func (s *Step§) End§() {\ns.EndAs§(${isField ? "s.Outcome" : "Outcome§"})\n}`)}`,
        use(use) {
          const step = use.variable("*@Step§", "&@Step§{}");
          const outcome = isField ? `${step}.Outcome` : "@Outcome§";
          const late = `func() { ${step}.EndAs§(${outcome}) }`;
          dice.either(
            () => use.add(`defer ${stale(`${step}.End§`, late)}()`),
            () => use.add(`defer ${use.define(stale(`${step}.End§`, late))}()`),
            () => use.nest(`${step}.${stale("End§()", `EndAs§(${outcome})`)}`),
          );
          use.add(`${outcome} += ${use.argument(type, smallOdd(dice))}`);
        },
      };
    },

    "evaluates-each-argument-once"(dice) {
      const type = dice.pick(TYPES);
      const passed = dice.pick(["b, a", "a, a", "b, b", "a, b", "a, Made§()", "Made§(), b"]);
      return {
        lib: `func Join§(left, right ${type}) {
            trace.Show("joining §", left, right)
          }

          func Made§() ${type} {
            trace.Show("making §")
            return ${valueOf(dice, type)}
          }

          ${removed(dice, `func Pair§(a, b ${type}) {\nJoin§(${passed})\n}`)}`,
        use(use) {
          const source = dice.pick(["effect", "effect", "argument"] as const);
          const literal = `func(a, b ${type}) { @Join§(${passed.replace("Made", "@Made")}) }`;
          use.call(`${stale("@Pair§", literal)}(${use[source](type)}, ${use[source](type)})`);
        },
      };
    },

    "argument-changes-what-it-reads"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `var Depth§ ${type}

          func Level§() ${type} {
            return Depth§
          }

          func Descend§() string {
            Depth§++
            return "down §"
          }

          func LogAt§(depth ${type}, text string) {
            trace.Show(depth, text)
          }

          ${removed(dice, "func Log§(text string) {\nLogAt§(Level§(), text)\n}")}`,
        use: (use) => use.call(`${stale("@Log§", "func(text string) { @LogAt§(@Level§(), text) }")}(@Descend§())`),
      };
    },

    "is-an-expression"(dice) {
      const type = dice.pick(["int", "int64", "uint8", "float64"]);
      const body = dice.pick(["n + 1", "n * 2", "100 - n", "n / 2", "n * 100 / 100"]);
      return {
        lib: `func Stays§() {}\n\n${removed(dice, `func Adjust§(n ${type}) ${type} {\nreturn ${body}\n}`)}`,
        use(use) {
          const given = use.argument(type, smallOdd(dice)) + dice.pick(["", " + 2"]);
          const call = `${stale("@Adjust§", `func(n ${type}) ${type} { return ${body} }`)}(${given})`;
          use.read(type, dice.pick([call, `${call} * 3`, `120 - ${call}`]));
        },
      };
    },

    "names-what-the-use-shadows"(dice) {
      const [given, type] = [dice.pick(TYPES), dice.pick(NUMBERS)];
      return {
        layout: "together",
        lib: `var mode§ ${type} = 1

          func saveAs§(what ${given}, mode ${type}) {
            trace.Show("saving §", what, mode)
          }

          ${removed(dice, `func save§(what ${given}) {\nsaveAs§(what, mode§)\n}`)}`,
        use(use) {
          const local = stale("mode§", "own");
          use.add(`${local} := ${use.operand(type, smallOdd(dice))}`, `trace.Show(${local})`);
          use.call(`${stale("save§", "saveAs§")}(${use.argument(given)}${stale("", ", mode§")})`);
        },
      };
    },

    "works-on-a-copy"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `func Bump§(n *${type}) ${type} {
            *n++
            trace.Show("bumping §")
            return *n
          }

          ${removed(dice, `func Next§(n ${type}) ${type} {\nreturn Bump§(&n)\n}`)}`,
        use(use) {
          const count = use.variable(type, smallOdd(dice));
          use.read(type, stale(`@Next§(${count})`, `@Bump§(new(${count}))`));
          use.show(count);
        },
      };
    },

    "is-variadic"(dice) {
      const element = dice.pick(["string", "int", "float64", "any"]);
      const spreads = dice.oneIn(2);
      return {
        lib: `func Emit§(all ${spreads ? `...${element}` : `[]${element}`}) {
            trace.Show("emitting §", all)
          }

          ${removed(dice, `func Say§(all ...${element}) {\nEmit§(all${spreads ? "..." : ""})\n}`)}`,
        use(use) {
          const listed = Array.from({ length: dice.below(3) }, () => use.argument(element)).join(", ");
          const right = spreads ? listed : listed ? `[]${element}{${listed}}` : "nil";
          use.call(`@${stale(`Say§(${listed})`, `Emit§(${right})`)}`);
        },
      };
    },
  },
};

export const constant: Kind = {
  head: "migration",
  scenarios: {
    "stands-for-another"(dice) {
      const type = dice.pick(SCALARS);
      return {
        lib: `const Modern§ ${type} = ${valueOf(dice, type)}\n\n${removed(dice, "const Legacy§ = Modern§")}`,
        use: (use) => use.read(type, `@${stale("Legacy§", "Modern§")}`),
      };
    },

    "has-a-type"(dice) {
      const [type, value] = [dice.pick([...NOT_INT, "time.Duration"]), smallOdd(dice)];
      const definition = dice.pick(["Slots§", value]);
      return {
        lib: `const Slots§ = ${value}\n\n${removed(dice, `const Room§ ${type} = ${definition}`)}`,
        use: (use) => use.read(type, stale("@Room§", `${type}(${value})`) + dice.pick(["", " / 2"])),
      };
    },

    "is-an-expression"(dice) {
      const definition = dice.pick([
        "Slots§ + 2",
        "Slots§ - 1",
        "Slots§ / 2",
        "Slots§ / 2.0",
        "-Slots§",
        "Slots§ << 1",
      ]);
      return {
        lib: `const Slots§ = ${smallOdd(dice)}\n\n${removed(dice, `const Room§ = ${definition}`)}`,
        use(use) {
          const room = stale("@Room§", `(${definition.replace("Slots", "@Slots")})`);
          use.read("float64", dice.pick([`${room} * 3`, `100 - ${room}`, `90 / ${room}`]));
        },
      };
    },

    "counts-with-iota"(dice) {
      const type = dice.pick(NUMBERS.filter((type) => !type.startsWith("float")));
      return {
        lib: `const (
            ${changed(`Low§ ${type} = iota + 1\nMiddle§\nHigh§`, `Low§ ${type} = iota + 1\nHigh§`)}
          )`,
        use: (use) => use.read(type, stale("@Middle§", "@Low§ + 1")),
      };
    },

    "names-what-changed"(dice) {
      const [type, value] = [dice.pick(NUMBERS), smallOdd(dice)];
      return {
        lib: `const Latest§ ${type} = ${changed(value, "99")}\n\n${removed(dice, "const Pinned§ = Latest§")}`,
        use: (use) => use.read(type, stale("@Pinned§", `${type}(${value})`)),
      };
    },

    "is-a-snapshot"(dice) {
      const [type, value] = [dice.pick(NUMBERS), smallOdd(dice)];
      return {
        lib: `var Current§ ${type} = ${value}\n\n${removed(dice, "var Initial§ = Current§")}`,
        use(use) {
          use.add("@Current§++");
          use.read(type, stale("@Initial§", `${type}(${value})`));
        },
      };
    },

    "is-a-sentinel"(dice) {
      const made = dice.pick(['errors.New("no §")', 'fmt.Errorf("no §")']);
      return {
        lib: `${removed(dice, `var ErrNone§ = ${made}`)}

          func Get§() error {
            return ${changed("ErrNone§", made)}
          }`,
        use(use) {
          const err = use.operand("error", "@Get§()");
          const test = dice.pick([`${err} == @ErrNone§`, `errors.Is(${err}, @ErrNone§)`]);
          use.read("bool", stale(test, `${err}.Error() == "no §"`));
        },
      };
    },

    "is-a-type"(dice) {
      const [type, other] = twoTypes(dice, NUMBERS);
      const isAlias = dice.oneIn(2);
      return {
        lib: `type Code§ ${type}\n\n${removed(dice, `type Status§ ${isAlias ? "= " : ""}Code§`)}`,
        use(use) {
          if (!isAlias) use.declare(stale("", "type own¤ @Code§"));
          const boxed = use.define(
            `any(${stale("@Status§", isAlias ? "@Code§" : "own¤")}(${use.operand(other, "1")}))`,
          );
          use.nest(`_, isCode := ${boxed}.(@Code§)\ntrace.Show(isCode)`);
        },
      };
    },
  },
};
