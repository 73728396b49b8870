import type { Kind } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import { NUMBERS, smallOdd } from "../values.ts";

export const leftBehind: Kind = {
  head: "left-behind",
  scenarios: {
    "error-became-wrapped"(dice) {
      return {
        lib: `var ErrGone§ = errors.New("gone §")

          func Get§() error {
            return ${changed("ErrGone§", 'fmt.Errorf("getting: %w", ErrGone§)')}
          }`,
        use(use) {
          const [err, not] = [use.define("@Get§()"), dice.pick(["", "!"])];
          use.read("bool", stale(`${err} ${not || "="}= @ErrGone§`, `${not}errors.Is(${err}, @ErrGone§)`));
        },
      };
    },

    "field-became-method"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Pool§ struct {
            ${changed("Size§", "size§")} ${type}
          }

          ${changed("", `func (p Pool§) Size§() ${type} {\nreturn p.size§\n}`)}`,
        use: (use) => use.nest(`trace.Show(fmt.Sprint(${use.operand("@Pool§", "@Pool§{}")}.Size§${stale("", "()")}))`),
      };
    },

    "value-became-pointer"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `func Version§() ${changed("", "*")}${type} {
            n := ${type}(${smallOdd(dice)})
            return ${changed("", "&")}n
          }`,
        use: (use) => use.read("bool", `${stale("", "*")}@Version§() == ${stale("", "*")}@Version§()`),
      };
    },

    "producer-sends-another-type"(dice) {
      const hasNewUnit = dice.oneIn(2);
      const [count, old] = [smallOdd(dice), dice.pick(["int", "int32"])];
      return {
        lib: `func Timeout§() any {\nreturn ${changed(`${old}(${count})`, hasNewUnit ? `${count} * time.Second` : `int64(${count})`)}\n}`,
        use(use) {
          const right = hasNewUnit ? "@Timeout§().(time.Duration).Seconds()" : "@Timeout§().(int64)";
          use.read(old, stale(`@Timeout§().(${old})`, `${old}(${right})`));
        },
      };
    },
  },
};
