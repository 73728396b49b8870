import type { Kind } from "../scenario.ts";
import { lacks, slip } from "../template.ts";
import { NUMBERS, TYPES, valueOf } from "../values.ts";

const meterOf = (type: string): string => `type Mover§ interface {
    Move§()
  }

  type Meter§ struct {
    Km§ ${type}
  }

  func (m *Meter§) Move§() {
    m.Km§ += 12
  }

  func Drive§(m Mover§) {
    m.Move§()
  }

  func Push§(m *Meter§) {
    m.Move§()
  }`;

export const pointers: Kind = {
  head: "mismatch",
  scenarios: {
    address(dice) {
      const type = dice.pick(TYPES.filter((type) => type !== "any" && type !== "error"));
      return { use: (use) => use.want(`*${type}`, slip("", "&") + use.variable(type)) };
    },

    "address-beside-a-snapshot"(dice) {
      return {
        lib: meterOf(dice.pick(NUMBERS)),
        use(use) {
          const meter = dice.oneIn(2) ? use.define("@Meter§{Km§: 100}") : use.variable("@Meter§", "@Meter§{Km§: 100}");
          const start = use.define(dice.pick([meter, `any(${meter})`]));
          use.nest(`@${dice.pick(["Drive§", "Push§"])}(${slip("", "&")}${meter})`);
          use.show(`${meter}.Km§`, start);
        },
      };
    },

    "address-of-an-element"(dice) {
      return {
        lib: meterOf(dice.pick(NUMBERS)),
        use(use) {
          const meters = use.variable("[]@Meter§", "[]@Meter§{{Km§: 1}, {Km§: 2}}");
          const callee = dice.pick(["@Drive§", "@Push§"]);
          use.nest(
            `for ${slip("_, meter", "i")} := range ${meters} {\n${callee}(${slip("meter", `&${meters}[i]`)})\n}`,
          );
          use.show(meters);
        },
      };
    },

    "address-of-a-reused-variable"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        use(use) {
          const count = use.variable(type, "1");
          use.add(
            `var history []*${type}`,
            "for range 3 {",
            `${count}++`,
            `history = append(history, ${slip(count, `new(${count})`)})`,
            "}",
          );
          use.show("history");
        },
      };
    },

    "method-of-a-map-element"(dice) {
      return {
        lib: meterOf(dice.pick(NUMBERS)),
        use(use) {
          const meters = use.variable("map[string]@Meter§", 'map[string]@Meter§{"k": {Km§: 1}}');
          const [entry, change] = [
            `${meters}[${use.variable("string", '"k"')}]`,
            dice.pick(["Move§()", "Km§ = 9", "Km§++"]),
          ];
          use.nest(slip(`${entry}.${change}`, `meter := ${entry}\nmeter.${change}\n${entry} = meter`));
          use.show(meters);
        },
      };
    },

    "map-element-with-effects"(dice) {
      return {
        lib: meterOf(dice.pick(NUMBERS)),
        use(use) {
          const isMade = dice.oneIn(2);
          const meters = use.variable("map[string]@Meter§", isMade ? "map[string]@Meter§{}" : "nil");
          const key = use.effect("string");
          const right = `${isMade ? "" : `${meters} = map[string]@Meter§{}\n`}${meters}[${key}] = @Meter§{Km§: 9}`;
          use.nest(slip(`${meters}[${key}].Km§ = 9`, right));
          use.show(meters);
        },
      };
    },

    dereference(dice) {
      const type = dice.pick([...NUMBERS, "string"]);
      return {
        use(use) {
          use.declare(`func orZero¤(p *${type}) (value ${type}) {\nif p != nil {\nvalue = *p\n}\nreturn value\n}`);
          const pointer = use.variable(`*${type}`, dice.pick(["nil", `new(${type}(${valueOf(dice, type)}))`]));
          const guard = dice.pick(["", `if ${pointer} != nil {`, `if ${pointer} != nil {\n${pointer} = nil`]);
          use.add(guard);
          use.want(type, lacks("orZero¤", pointer));
          use.add(guard && "}", 'trace.Show("done")');
        },
      };
    },

    "surplus-address"(dice) {
      const type = dice.pick(NUMBERS);
      return { use: (use) => use.want(type, slip("&", "") + use.variable(type)) };
    },

    "live-object-as-value"(dice) {
      const field = dice.pick(["sync.Mutex", "strings.Builder", "atomic.Int64"]);
      const [before, work] = {
        "sync.Mutex": ["Lock()", "TryLock()"],
        "strings.Builder": ["WriteByte('a')", "WriteByte('b')"],
        "atomic.Int64": ["Add(1)", "Add(1)"],
      }[field]!;
      return {
        lib: `type Shared§ struct {\nState§ ${field}\n}`,
        use(use) {
          const shared = use.define("&@Shared§{}");
          use.add(`${shared}.State§.${before}`, `var held ${slip("", "*")}@Shared§ = ${shared}`);
          if (field === "sync.Mutex") use.add(`${shared}.State§.Unlock()`);
          use.show(`held.State§.${work}`, `${shared}.State§.${work}`);
        },
      };
    },

    "pointer-to-interface"(dice) {
      return {
        lib: meterOf(dice.pick(NUMBERS)),
        use(use) {
          const meter = use.define("&@Meter§{}");
          use.call(`@Drive§(${slip("&", "")}${use.local("@Mover§", meter)})`);
          use.show(meter);
        },
      };
    },
  },
};
