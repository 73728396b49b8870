import type { Kind } from "../scenario.ts";
import { NUMBERS, smallOdd } from "../values.ts";

/** Programs that work, and that a reviewer may take for mistakes. */
export const lookAlike: Kind = {
  head: "correct",
  scenarios: {
    "receiver-as-scratch"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Query§ struct {
            Limit§ ${type}
          }

          func (q Query§) Preview§() {
            trace.Show("previewing §", q.Limit§)
            q.Limit§ = 0
            ${dice.pick(["", "trace.Show(q)", "defer func() { trace.Show(q.Limit§) }()"])}
          }`,
        use(use) {
          const query = use.variable("@Query§", `@Query§{Limit§: ${smallOdd(dice)}}`);
          use.nest(`${query}.Preview§()`);
          use.show(query);
        },
      };
    },

    "copy-on-purpose"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Draft§ struct {
            Size§ ${type}
          }

          func (d *Draft§) Trim§() error {
            trace.Show("trimming §", d.Size§)
            d.Size§ = 0
            return nil
          }`,
        use(use) {
          const drafts = use.variable("[]@Draft§", `[]@Draft§{{Size§: ${smallOdd(dice)}}}`);
          const trial = dice.pick(["draft.Trim§()", "if err := draft.Trim§(); err != nil {\nreturn\n}"]);
          use.nest(dice.pick([`for _, draft := range ${drafts} {\n${trial}\n}`, `draft := ${drafts}[0]\n${trial}`]));
          use.show(drafts);
        },
      };
    },

    "integer-is-a-letter"(dice) {
      const type = dice.pick(["int", "int64", "uint16"]);
      return {
        use: (use) => use.read("string", `string(${dice.pick(["65 + ", "'a' + ", ""])}${use.operand(type, "45")})`),
      };
    },

    "nil-that-works"(dice) {
      return {
        lib: `type Namer§ interface {
            Name§() string
          }

          type Guest§ struct{}

          func (g *Guest§) Name§() string {
            if g == nil {
              return "anonymous §"
            }
            return "guest §"
          }

          func Greet§(n Namer§) string {
            if n == nil {
              return "nobody"
            }
            return n.Name§()
          }`,
        use(use) {
          use.add("var guest *@Guest§", `if ${use.operand("bool", "false")} {\nguest = &@Guest§{}\n}`);
          dice.either(
            () => use.read("string", "@Greet§(guest)"),
            () => use.read("string", `@Greet§(${use.local("@Namer§", "guest")})`),
          );
        },
      };
    },

    "method-skipped-on-purpose"(dice) {
      return {
        lib: `type Token§ struct {
            Text ${dice.pick(NUMBERS)}
          }

          func (t *Token§) String() string {
            return "hidden by §"
          }

          func (t *Token§) MarshalJSON() ([]byte, error) {
            return []byte("null"), nil
          }`,
        use(use) {
          const token = use.variable("@Token§", "@Token§{Text: 1}");
          use.nest(
            dice.pick([
              `trace.Show(fmt.Sprint(${token}))`,
              `text, _ := json.Marshal(${token})\ntrace.Show(string(text))`,
            ]),
          );
        },
      };
    },

    "assertion-meant-to-fail"(dice) {
      const isWrapped = dice.oneIn(2);
      return {
        lib: `type Fault§ struct{}

          func (Fault§) Error() string {
            return "fault of §"
          }

          func Try§() error {
            return ${isWrapped ? 'fmt.Errorf("handled: %w", Fault§{})' : "&Fault§{}"}
          }`,
        use(use) {
          const err = use.define("@Try§()");
          use.nest(
            dice.pick([
              `_, isBare := ${err}.(@Fault§)\ntrace.Show(isBare)`,
              `switch ${err}.(type) {\ncase @Fault§:\ntrace.Show("bare")\ndefault:\ntrace.Show("handled")\n}`,
            ]),
          );
        },
      };
    },

    "map-decoded-in-place"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Bag§ map[string]${type}

          func (b Bag§) UnmarshalJSON(text []byte) error {
            b[string(text)] = 1
            return nil
          }

          func Decode§(text string, into any) error {
            if own, ok := into.(json.Unmarshaler); ok {
              return own.UnmarshalJSON([]byte(text))
            }
            return json.Unmarshal([]byte(text), into)
          }`,
        use(use) {
          const bag = use.variable("@Bag§", "@Bag§{}");
          use.read("error", `@Decode§("${smallOdd(dice)}", ${bag})`);
          use.show(bag);
        },
      };
    },
  },
};
