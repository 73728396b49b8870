import type { Kind } from "../scenario.ts";
import { lacks, slip } from "../template.ts";
import { NUMBERS, smallOdd, TYPES, valueOf, WIDENINGS } from "../values.ts";

export const otherMismatch: Kind = {
  head: "mismatch",
  scenarios: {
    "interface-as-concrete"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        use(use) {
          use.declare(slip("", `func orZero¤(boxed any) ${type} {\nvalue, _ := boxed.(${type})\nreturn value\n}`));
          const boxed = use.variable("any", `${type}(${smallOdd(dice)})`);
          if (dice.oneIn(2)) use.nest(`${boxed} = ${dice.pick(["nil", '"none"'])}`);
          use.want(type, lacks("orZero¤", boxed));
        },
      };
    },

    "function-not-called"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        use(use) {
          const callee = use.effect(type).slice(0, -2);
          if (dice.oneIn(2)) return use.want(type, callee + slip("", "()"));
          use.add(`var later func() ${type} = ${callee}${slip("()", "")}`, 'trace.Show("before")');
          use.read(type, "later()");
        },
      };
    },

    adapter(dice) {
      const type = dice.pick(TYPES);
      return {
        lib: `type Sink§ interface {
            Take§(${type})
          }

          type SinkFunc§ func(${type})

          func (f SinkFunc§) Take§(value ${type}) {
            f(value)
          }

          func Feed§(s Sink§) {
            if s != nil {
              s.Take§(${valueOf(dice, type)})
            }
            trace.Show("fed §")
          }`,
        use(use) {
          const isNil = dice.oneIn(3);
          const sink = use.variable(`func(${type})`, isNil ? "nil" : `func(value ${type}) { trace.Show(value) }`);
          use.show(`${sink} == nil`);
          use.call(`@Feed§(${isNil ? slip(sink, "nil") : lacks("@SinkFunc§", sink)})`);
        },
      };
    },

    "swapped-names"(dice) {
      const type = dice.pick([...NUMBERS, "string"]);
      return {
        use(use) {
          const table = use.operand(`map[string]${type}`, `map[string]${type}{"k": ${valueOf(dice, type)}}`);
          use.add(`${slip("ok, value", "value, ok")} := ${table}["k"]`, "if ok {");
          use.want(type, "value");
          use.add("}");
        },
      };
    },

    "swapped-arguments"(dice) {
      const [narrow, wide] = dice.pick(WIDENINGS);
      return {
        lib: `func Plot§(row ${narrow}, offset ${wide}) {\ntrace.Show("plotting §", row, offset)\n}`,
        use(use) {
          const [row, offset] = [use.variable(narrow, "1"), use.variable(wide, smallOdd(dice))];
          use.call(`@Plot§(${slip(`${offset}, ${row}`, `${row}, ${offset}`)})`);
        },
      };
    },

    "value-left-out-of-return"(dice) {
      const type = dice.pick([...NUMBERS, "string", "[]int"]);
      return {
        use(use) {
          const value = valueOf(dice, type);
          const [early, late] = dice.pick([
            [`${slip("", "zero, ")}err`, "got, nil"],
            [`zero${slip("", ", err")}`, "got, nil"],
            ["zero, err", `got${slip("", ", nil")}`],
          ] as const);
          use.declare(`func load¤(err error) (${type}, error) {
            var zero, got ${type} = *new(${type}), ${value}
            if err != nil {
              trace.Show(zero)
              return ${early}
            }
            return ${late}
          }`);
          use.nest("trace.Show(load¤(nil))\ntrace.Show(load¤(context.Canceled))");
        },
      };
    },

    "error-not-received"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `func Parse§(text string) (${type}, error) {\nif text == "" {\nreturn 0, context.Canceled\n}\nreturn 7, nil\n}`,
        use(use) {
          use.declare(`func load¤(text string) error {
            got${slip("", ", err")} := @Parse§(text)${slip("", "\nif err != nil {\nreturn err\n}")}
            trace.Show(got)
            return nil
          }`);
          use.read("bool", `errors.Is(load¤(${use.argument("string", dice.pick(['""', '"7"']))}), context.Canceled)`);
        },
      };
    },

    import(dice) {
      if (dice.oneIn(2))
        return { forgets: "strings", use: (use) => use.read("string", `strings.ToUpper(${use.argument("string")})`) };
      return {
        use(use) {
          use.declare(slip(`import "${dice.pick(["os", "io", "sort"])}"`, ""));
          use.read("string", use.operand("string"));
        },
      };
    },
  },
};
