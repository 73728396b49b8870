import type { Kind } from "../scenario.ts";
import { lacks, slip } from "../template.ts";
import { smallOdd } from "../values.ts";

export const text: Kind = {
  head: "mismatch",
  scenarios: {
    digits(dice) {
      const type = dice.pick(["int", "int16", "int64", "uint32", "uint64"]);
      return { use: (use) => use.want("string", dice.pick(["", '"n=" + ']) + lacks("fmt.Sprint", use.operand(type))) };
    },

    "bytes-and-runes"(dice) {
      return {
        use: (use) =>
          dice.either(
            () => use.want("[]byte", lacks("[]byte", use.operand("string"))),
            () => use.want("string", lacks("string", use.operand("[]byte", dice.pick(["nil", '[]byte("tea")'])))),
            () => use.want("string", lacks("string", use.operand("rune", "'x'"))),
          ),
      };
    },

    "has-its-own-text"(dice) {
      const type = dice.pick(["int", "uint8", "rune"]);
      return {
        lib: `type Colour§ ${type}\n\nfunc (c Colour§) String() string {\nreturn "red §"\n}`,
        use: (use) => use.want("string", use.operand("@Colour§", smallOdd(dice)) + slip("", ".String()")),
      };
    },

    "error-that-may-be-nil"() {
      return {
        use(use) {
          use.declare('func text¤(err error) string {\nif err == nil {\nreturn ""\n}\nreturn err.Error()\n}');
          use.want("string", lacks("text¤", use.operand("error")));
        },
      };
    },

    "text-as-error"(dice) {
      return {
        use: (use) => use.want("error", lacks("errors.New", use.argument("string", dice.pick(['"tea"', '"100%d"'])))),
      };
    },

    "empty-text-means-success"() {
      return {
        lib: 'func Problem§(n int) string {\nif n < -5 {\nreturn "too small for §"\n}\nreturn ""\n}',
        use(use) {
          use.declare('func failure¤(text string) error {\nif text == "" {\nreturn nil\n}\nreturn errors.New(text)\n}');
          use.want("error", lacks("failure¤", `@Problem§(${use.argument("int")})`));
        },
      };
    },
  },
};
