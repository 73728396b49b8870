import type { Kind } from "../scenario.ts";
import { lacks, slip } from "../template.ts";
import { INTEGER_WIDENINGS, INTEGERS, LARGE_INTEGERS, NUMBERS, smallOdd, valueOf, WIDENINGS } from "../values.ts";

export const numbers: Kind = {
  head: "mismatch",
  scenarios: {
    widened(dice) {
      const [narrow, wide] = dice.pick(WIDENINGS);
      return { use: (use) => use.want(wide, lacks(wide, use.operand(narrow))) };
    },

    operands(dice) {
      const [narrow, wide] = dice.pick(WIDENINGS);
      return {
        use(use) {
          const [operator, small] = [dice.pick(["+", "*", "-", "<", "=="]), lacks(wide, use.operand(narrow))];
          const large = use.operand(wide);
          use.read(
            /[<=]/.test(operator) ? "bool" : wide,
            (dice.oneIn(2) ? [small, large] : [large, small]).join(` ${operator} `),
          );
        },
      };
    },

    "does-not-fit"(dice) {
      const [from, value, to, clamp, bound] = dice.pick([
        ["int64", "5000000000", "int32", "min", "math.MaxInt32"],
        ["int", "300", "uint8", "min", "255"],
        ["int", "-1", "uint64", "max", "0"],
        ["int8", "-7", "uint32", "max", "0"],
        ["uint64", "1 << 63", "int64", "min", "math.MaxInt64"],
        ["uint32", "1 << 31", "int32", "min", "math.MaxInt32"],
        ["float64", "2.5", "int", "math.Ceil", ""],
      ] as const);
      return {
        use: (use) => use.want(to, lacks(`${to}(${clamp}`, use.operand(from, value), `${bound && `, ${bound}`})`)),
      };
    },

    "signed-against-unsigned"(dice) {
      const [signed, unsigned] = [dice.pick(["int8", "int32", "int"]), dice.pick(["uint8", "uint32", "uint64"])];
      return {
        use: (use) =>
          use.read(
            "bool",
            `${lacks("int64", use.operand(signed, "-1"))} < ${lacks("int64", use.operand(unsigned, "200"))}`,
          ),
      };
    },

    "large-integer-as-float"(dice) {
      const [integer, float, value] = dice.pick([
        ["int64", "float64", "1 << 53"],
        ["int32", "float32", "1 << 24"],
      ] as const);
      return {
        use: (use) =>
          use.read("bool", `${use.operand(integer, `${value} + 1`)} > ${lacks(integer, use.operand(float, value))}`),
      };
    },

    quotient(dice) {
      const type = dice.pick(INTEGERS);
      return {
        use: (use) =>
          use.want(
            "float64",
            `${lacks("float64", use.operand(type, smallOdd(dice)))} / ${lacks("float64", use.operand(type, "2"))}`,
          ),
      };
    },

    fraction(dice) {
      const type = dice.pick(INTEGERS);
      return {
        use(use) {
          const [count, share] = [
            use.operand(type, smallOdd(dice)),
            use.argument("float64", dice.pick(["0.5", "2.5"])),
          ];
          if (dice.oneIn(2)) use.want("float64", `${lacks("float64", count)} * ${share}`);
          else use.want(type, slip(`${count} * ${share}`, `${type}(float64(${count}) * ${share})`));
        },
      };
    },

    "range-index"(dice) {
      const type = dice.pick(["int64", "uint32", "float64", "@Row§", "string"]);
      return {
        lib: "type Row§ int",
        use(use) {
          const list = use.operand(`[]${type}`, `[]${type}{${type === "string" ? '"a", "b"' : "70, 80"}}`);
          use.add(`for ${slip("id", "_, id")} := range ${list} {`);
          use.want(type, dice.oneIn(3) ? use.define("id") : "id");
          use.add("}");
        },
      };
    },

    "defined-type"(dice) {
      const type = dice.pick([...NUMBERS, "string", "bool"]);
      return {
        lib: `type Score§ ${type}`,
        use(use) {
          if (dice.oneIn(2)) use.want("@Score§", lacks("@Score§", use.operand(type)));
          else use.want(type, lacks(type, use.operand("@Score§", valueOf(dice, type))));
        },
      };
    },

    "two-units"(dice) {
      const type = dice.pick([...LARGE_INTEGERS, "float64"]);
      return {
        lib: `type Dollars§ ${type}\n\ntype Cents§ ${type}`,
        use: (use) => use.want("@Cents§", lacks("@Cents§", use.operand("@Dollars§", smallOdd(dice)), " * 100")),
      };
    },

    duration(dice) {
      const type = dice.pick(["int", "int32", "int64", "uint16"]);
      return {
        use: (use) =>
          dice.either(
            () =>
              use.read("time.Duration", `${lacks("time.Duration", use.operand(type, smallOdd(dice)))} * time.Second`),
            () => use.want("time.Duration", lacks("time.Second * time.Duration", use.operand(type, smallOdd(dice)))),
            () => use.want("int64", use.operand("time.Duration", "3 * time.Second") + slip("", ".Milliseconds()")),
            () => {
              const seconds = use.operand("float64", "2.5");
              use.read(
                "time.Duration",
                slip(`${seconds} * time.Second`, `time.Duration(${seconds} * float64(time.Second))`),
              );
            },
          ),
      };
    },

    "variable-has-other-uses"(dice) {
      const [narrow, wide] = dice.pick(INTEGER_WIDENINGS);
      return {
        use(use) {
          const type = dice.pick([wide, "float64"]);
          const [count, isUntyped] = [smallOdd(dice), dice.oneIn(2)];
          const name = isUntyped ? use.define(count) : use.local(narrow, count);
          const wanted = isUntyped ? dice.pick(["int64", "float64"]) : type;
          use.want(wanted, lacks(wanted, name));
          use.show(`${name} / 2`, `${name} * 100`);
        },
      };
    },
  },
};
