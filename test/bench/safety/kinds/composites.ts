import type { Kind } from "../scenario.ts";
import { lacks, slip } from "../template.ts";
import { NUMBERS, TYPES, valueOf } from "../values.ts";

export const composites: Kind = {
  head: "mismatch",
  scenarios: {
    "identical-structs"(dice) {
      const type = dice.pick(TYPES);
      const star = dice.pick(["", "*"]);
      return {
        lib: `type Row§ struct {\nCell§ ${type}\n}\n\ntype View§ struct {\nCell§ ${type}\n}`,
        use(use) {
          const value = star && dice.oneIn(2) ? "nil" : `${star && "&"}@Row§{Cell§: ${valueOf(dice, type)}}`;
          use.want(`${star}@View§`, lacks(`(${star}@View§)`, use.operand(`${star}@Row§`, value)));
        },
      };
    },

    "structs-by-field-name"(dice) {
      const type = dice.pick(NUMBERS);
      const isPointer = dice.oneIn(2);
      return {
        lib: `type Row§ struct {\nX§, Y§, Z§ ${type}\n}\n\ntype View§ struct {\nY§, X§ ${type}\n}`,
        use(use) {
          const [star, literal] = isPointer ? ["*", "&@"] : ["", "@"];
          const guard = isPointer ? "if r == nil {\nreturn nil\n}\n" : "";
          use.declare(
            slip(
              "",
              `func view¤(r ${star}@Row§) ${star}@View§ {\n${guard}return ${literal}View§{X§: r.X§, Y§: r.Y§}\n}`,
            ),
          );
          const value = isPointer && dice.oneIn(2) ? "nil" : `${literal}Row§{X§: 1, Y§: 2}`;
          use.want(`${star}@View§`, lacks("view¤", use.operand(`${star}@Row§`, value)));
        },
      };
    },

    "embedded-struct"(dice) {
      const type = dice.pick(TYPES);
      return {
        lib: `type Base§ struct {\nID§ ${type}\n}\n\ntype User§ struct {\nBase§\nName§ string\n}`,
        use: (use) =>
          use.want(
            "@Base§",
            use.operand("@User§", `@User§{Base§: @Base§{ID§: ${valueOf(dice, type)}}}`) + slip("", ".Base§"),
          ),
      };
    },

    "array-as-slice"(dice) {
      const type = dice.pick(TYPES.filter((type) => type !== "any"));
      return {
        use(use) {
          const array = use.variable(`[2]${type}`, `[2]${type}{${valueOf(dice, type)}}`);
          use.want(`[]${type}`, array + slip("", "[:]"));
        },
      };
    },

    "array-that-is-reused"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        use(use) {
          const array = use.variable(`[1]${type}`, `[1]${type}{}`);
          use.add(
            `var rows [][]${type}`,
            "for range 2 {",
            `${array}[0]++`,
            `rows = append(rows, ${slip(array, `slices.Clone(${array}[:])`)})`,
            "}",
          );
          use.show("rows");
        },
      };
    },

    spread(dice) {
      const element = dice.pick(["string", "int"]);
      const isVariadic = dice.oneIn(2);
      return {
        lib: `func Sum§(all ${isVariadic ? "..." : "[]"}${element}) {\ntrace.Show("summing §", all)\n}`,
        use: (use) =>
          use.call(`@Sum§(${use.operand(`[]${element}`)}${isVariadic ? slip("", "...") : slip("...", "")})`),
      };
    },

    "slice-of-any"(dice) {
      const element = dice.pick(["string", "int"]);
      return {
        use(use) {
          const boxed = `func boxed¤(all []${element}) []any {
            if all == nil {
              return nil
            }
            out := []any{}
            for _, one := range all {
              out = append(out, one)
            }
            return out
          }`;
          use.declare(slip("", boxed));
          use.want("[]any", lacks("boxed¤", use.operand(`[]${element}`)));
        },
      };
    },

    "map-of-any"() {
      return {
        use(use) {
          const boxed = `func boxed¤(all map[string]int) map[string]any {
            if all == nil {
              return nil
            }
            out := map[string]any{}
            for key, one := range all {
              out[key] = one
            }
            return out
          }`;
          use.declare(slip("", boxed));
          use.want("map[string]any", lacks("boxed¤", use.operand("map[string]int")));
        },
      };
    },

    "literal-of-other-elements"(dice) {
      const type = dice.pick(["float64", "int64", "uint8", "time.Duration"]);
      return { use: (use) => use.want("[]any", slip(`[]${type}{2, 4}`, `[]any{${type}(2), ${type}(4)}`)) };
    },
  },
};
