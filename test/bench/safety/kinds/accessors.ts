import type { Kind, Sketch } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import type { Use } from "../use.ts";
import { LARGE_INTEGERS, NUMBERS, smallOdd, TYPES } from "../values.ts";

/** The field `Level§` goes behind accessors with these bodies. `Raw§` still gives what the field did. */
function gauge(type: string, { getter = "return g.level§", setter = "g.level§ = to", hasRaw = false } = {}): string {
  const field = changed("Level§", "level§");
  const accessors = `func (g *Gauge§) Level§() ${type} {
      ${getter}
    }

    func (g *Gauge§) SetLevel§(to ${type}) {
      ${setter}
    }

    ${hasRaw ? `func (g *Gauge§) Raw§() *${type} {\nreturn &g.level§\n}` : ""}`;
  return `type Gauge§ struct {
      ${field} ${type}
      Changes§ int
    }

    func NewGauge§(level ${type}) *Gauge§ {
      return &Gauge§{${field}: level}
    }

    func (g *Gauge§) Print() {
      trace.Show("gauge §", g.${field}, g.Changes§)
    }

    ${changed("", accessors)}`;
}

function withGauge(lib: string, level: string, work: (use: Use, gauge: string) => void): Sketch {
  return {
    lib,
    use(use) {
      const gauge = use.variable("*@Gauge§", `@NewGauge§(${level})`);
      work(use, gauge);
      use.add(`${gauge}.Print()`);
    },
  };
}

export const accessors: Kind = {
  head: "migration",
  scenarios: {
    plain(dice) {
      const type = dice.pick(TYPES);
      return withGauge(gauge(type), `*new(${type})`, (use, gauge) => {
        use.nest(`${gauge}.${stale("Level§ = ", "SetLevel§(")}${use.argument(type)}${stale("", ")")}`);
        // As an `any`, the uncalled getter would compile.
        if (type !== "any" && dice.oneIn(2)) use.want(type, `${gauge}.Level§${stale("", "()")}`);
      });
    },

    "uncalled-getter-compiles"(dice) {
      const type = dice.pick(NUMBERS);
      return withGauge(gauge(type), "1", (use, gauge) => {
        use.nest(`${gauge}.${stale("Level§ = ", "SetLevel§(")}${use.argument(type)}${stale("", ")")}`);
        use.want("any", `${gauge}.Level§${stale("", "()")}`);
      });
    },

    "getter-does-more"(dice) {
      const type = dice.pick(NUMBERS);
      const [getter, level] = dice.pick([
        ["if g.level§ == 0 {\nreturn 30\n}\nreturn g.level§", "0"],
        ["return g.level§ / 2", smallOdd(dice)],
        ["g.Changes§++\nreturn g.level§", smallOdd(dice)],
        ["defer func() { g.level§ = 0 }()\nreturn g.level§", smallOdd(dice)],
      ] as const);
      return withGauge(gauge(type, { getter, hasRaw: true }), level, (use, gauge) =>
        use.want(type, stale(`${gauge}.Level§`, `*${gauge}.Raw§()`)),
      );
    },

    "setter-does-more"(dice) {
      const type = dice.pick(NUMBERS);
      const setter = dice.pick([
        "g.level§ = min(to, 2)",
        "g.level§ += to",
        "g.level§ = to\ng.Changes§++",
        "if g.level§ == 0 {\ng.level§ = to\n}",
        "to *= 2\ng.level§ = to",
      ]);
      return withGauge(gauge(type, { setter, hasRaw: true }), "1", (use, gauge) =>
        use.nest(`${stale(`${gauge}.Level§`, `*${gauge}.Raw§()`)} = ${use.argument(type, smallOdd(dice))}`),
      );
    },

    "written-through-a-copy"(dice) {
      const [type, getter, level] = dice.pick([
        ["[]int", "return slices.Clone(g.level§)", "[]int{1, 2}"],
        ["[]int", "return append([]int(nil), g.level§...)", "[]int{1, 2}"],
        ["[2]int", "return g.level§", "[2]int{1, 2}"],
      ] as const);
      return withGauge(gauge(type, { getter, hasRaw: true }), level, (use, gauge) =>
        use.nest(`${stale(`${gauge}.Level§`, `(*${gauge}.Raw§())`)}[0] = ${use.argument("int")}`),
      );
    },

    "updated-in-place"(dice) {
      const type = dice.pick(NUMBERS);
      return withGauge(gauge(type, { hasRaw: true }), smallOdd(dice), (use, gauge) => {
        use.declare('func pick¤(g *@Gauge§) *@Gauge§ {\ntrace.Show("picked")\nreturn g\n}');
        const owner = dice.pick([gauge, `pick¤(${gauge})`]);
        const update = dice.pick(["++", " += 2", " *= 1 + 1", " -= 2 - 1"]);
        use.nest(stale(`${owner}.Level§`, `*${owner}.Raw§()`) + update);
      });
    },

    swapped(dice) {
      const type = dice.pick(NUMBERS);
      return withGauge(gauge(type, { hasRaw: true }), smallOdd(dice), (use, gauge) => {
        const [level, other] = [stale(`${gauge}.Level§`, `*${gauge}.Raw§()`), use.variable(type, "1")];
        use.nest(`${level}, ${other} = ${other}, ${level}`);
        use.show(other);
      });
    },

    atomic(dice) {
      const type = dice.pick(LARGE_INTEGERS.filter((type) => type !== "int"));
      return {
        lib: `type Stats§ struct {
            Hits§ ${changed(type, `atomic.${type.charAt(0).toUpperCase()}${type.slice(1)}`)}
          }

          func (s *Stats§) Print() {
            trace.Show("stats §", s.Hits§${changed("", ".Load()")})
          }`,
        use(use) {
          const stats = use.variable("*@Stats§", "&@Stats§{}");
          const [hits, amount] = [`${stats}.Hits§`, () => use.argument(type, smallOdd(dice))];
          dice.either(
            () => use.nest(hits + stale("++", ".Add(1)")),
            () => use.nest(hits + stale(" = ", ".Store(") + amount() + stale("", ")")),
            () => use.nest(hits + stale(" += ", ".Add(") + amount() + stale("", ")")),
            () => use.nest(hits + stale(" -= 3 - 1", `.Add(^${type}(1))`)),
            () => use.want(type, hits + stale("", ".Load()")),
          );
          use.add(`${stats}.Print()`);
        },
      };
    },

    "variable-becomes-function"(dice) {
      const type = dice.pick(NUMBERS);
      const isComputedAgain = dice.oneIn(2);
      const start = `var start§ = next§()\n\nfunc Start§() ${type} {\nreturn ${isComputedAgain ? "next§()" : "start§"}\n}`;
      return {
        lib: `var clock§ ${type}

          func next§() ${type} {
            clock§++
            return clock§
          }

          ${changed("var Start§ = next§()", start)}`,
        use: (use) => use.want(type, stale("@Start§", isComputedAgain ? `@Start§()*0 + 1` : "@Start§()")),
      };
    },
  },
};
