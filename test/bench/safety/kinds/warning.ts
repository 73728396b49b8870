import type { Kind } from "../scenario.ts";
import { slip } from "../template.ts";
import { LARGE_INTEGERS, NUMBERS, smallOdd, twoTypes } from "../values.ts";

const FAULT = `type Fault§ struct {
    Code§ int
  }

  func (f *Fault§) Error() string {
    return "fault of §"
  }`;

export const warning: Kind = {
  head: "warning",
  scenarios: {
    "typed-nil-error"(dice) {
      const test = "if fault := find§(n); fault != nil {\nreturn fault\n}\nreturn nil";
      const body = dice.pick([
        slip("return find§(n)", test),
        `var fault ${slip("*Fault§", "error")}\nif n > 50 {\nfault = find§(n)\n}\nreturn fault`,
      ]);
      return {
        lib: `${FAULT}

          func find§(n int) *Fault§ {
            if n > 50 {
              return &Fault§{Code§: n}
            }
            return nil
          }

          func Check§(n int) error {
            ${body}
          }`,
        use(use) {
          use.read("bool", `@Check§(${use.argument("int", smallOdd(dice))}) == nil`);
          use.show("@Check§(99)");
        },
      };
    },

    "typed-nil-on-a-failure-path"(dice) {
      return {
        lib: `${FAULT}

          func Check§(n int) error {
            var fault *Fault§
            if n < 50 {
              return ${slip("fault", "&Fault§{Code§: n}")}
            }
            trace.Show("checked §", fault == nil)
            return nil
          }`,
        use: (use) => use.read("error", `@Check§(${use.argument("int", smallOdd(dice))})`),
      };
    },

    "typed-nil-compared"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Sender§ interface {
            Send§()
          }

          type Mailer§ struct {
            Sent§ ${type}
          }

          func (m *Mailer§) Send§() {
            m.Sent§++
          }

          func Alert§(s Sender§) {
            if s != nil {
              s.Send§()
            }
            trace.Show("alerted §")
          }`,
        use(use) {
          use.add(
            `var mailer ${slip("*@Mailer§", "@Sender§")}`,
            `if ${use.operand("bool", "false")} {\nmailer = &@Mailer§{}\n}`,
          );
          use.nest("@Alert§(mailer)");
        },
      };
    },

    "lost-write"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Tally§ struct {
            Sum§ ${type}
          }

          func (t ${slip("", "*")}Tally§) Add§(n ${type}) {
            ${dice.pick(["t.Sum§ += n", "t.Sum§ = n", "t.Sum§++"])}
          }`,
        use(use) {
          const tally = use.variable("@Tally§", "@Tally§{}");
          use.nest(`${tally}.Add§(${use.argument(type, smallOdd(dice))})`);
          use.show(tally);
        },
      };
    },

    "lost-write-to-copy"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Tally§ struct {\nSum§ ${type}\n}`,
        use(use) {
          const all = use.variable("[]@Tally§", "[]@Tally§{{}, {}}");
          const amount = use.argument(type, smallOdd(dice));
          use.nest(`for ${slip("_, tally", "i")} := range ${all} {\n${slip("tally", `${all}[i]`)}.Sum§ = ${amount}\n}`);
          use.show(all);
        },
      };
    },

    "decode-target"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Reply§ struct {\nN ${type}\n}`,
        use(use) {
          const reply = use.variable("@Reply§", "@Reply§{}");
          use.read("bool", `json.Unmarshal([]byte(\`{"N": ${smallOdd(dice)}}\`), ${slip("", "&")}${reply}) == nil`);
          use.show(reply);
        },
      };
    },

    "decoded-number"(dice) {
      const type = dice.pick(LARGE_INTEGERS);
      const hasFraction = dice.oneIn(2);
      return {
        use(use) {
          const json = `{"n": ${smallOdd(dice)}${hasFraction ? ".5" : ""}}`;
          use.add("var reply map[string]any", `trace.Show(json.Unmarshal([]byte(\`${json}\`), &reply))`);
          if (!hasFraction) return use.want(type, slip(`reply["n"].(${type})`, `${type}(reply["n"].(float64))`));
          use.want("float64", slip(`float64(reply["n"].(${type}))`, 'reply["n"].(float64)'));
        },
      };
    },

    "failing-assertion"(dice) {
      const [stored, asserted] = twoTypes(dice, NUMBERS);
      const value = stored.startsWith("float") ? "2.5" : smallOdd(dice);
      return {
        lib: `func Setting§() any {\nreturn ${stored}(${value})\n}`,
        use: (use) => use.read("float64", `float64(@Setting§().(${slip(asserted, stored)}))`),
      };
    },

    "stored-literal"(dice) {
      const type = dice.pick(["float64", "int64", "uint8"]);
      return {
        lib: `func Sum§(samples any) (sum ${type}) {
            for _, sample := range samples.([]any) {
              n, _ := sample.(${type})
              sum += n
            }
            return sum
          }`,
        use: (use) => use.read(type, `@Sum§(${slip(`[]${type}{2, 4}`, `[]any{${type}(2), ${type}(4)}`)})`),
      };
    },

    "wrong-form"(dice) {
      const isChecked = dice.oneIn(2);
      return {
        lib: `type Event§ interface {
            Topic§() string
          }

          type Tick§ struct {
            N§ int
          }

          func (*Tick§) Topic§() string {
            return "tick §"
          }

          func TopicOf§(message any) string {
            ${isChecked ? 'if event, ok := message.(Event§); ok {\nreturn event.Topic§()\n}\npanic("no topic")' : "return message.(Event§).Topic§()"}
          }`,
        use(use) {
          if (dice.oneIn(2)) use.show("@Event§((*@Tick§)(nil)).Topic§()");
          use.read("string", `@TopicOf§(${slip("", "&")}${use.variable("@Tick§", "@Tick§{N§: 1}")})`);
        },
      };
    },

    "wrapped-error"(dice) {
      return {
        lib: `${FAULT}

          func Try§() error {
            return fmt.Errorf("trying §: %w", &Fault§{Code§: ${smallOdd(dice)}})
          }`,
        use(use) {
          const err = use.define("@Try§()");
          const found = `errors.AsType[*@Fault§](${err})`;
          if (dice.oneIn(2)) use.add(slip(`fault := ${err}.(*@Fault§)`, `fault, _ := ${found}`));
          else use.add(`fault, ok := ${slip(`${err}.(*@Fault§)`, found)}`, "if !ok {\nreturn\n}");
          use.read("int", "fault.Code§");
        },
      };
    },

    "string-of-integer"(dice) {
      const type = dice.pick(["int", "int64", "uint16", "uint64"]);
      return { use: (use) => use.read("string", `${slip("string", "fmt.Sprint")}(${use.operand(type, "65")})`) };
    },

    "method-skipped"(dice) {
      return {
        lib: `type Secret§ struct {
            Text ${dice.pick(NUMBERS)}
          }

          func (s *Secret§) MarshalJSON() ([]byte, error) {
            return []byte(\`"hidden by §"\`), nil
          }`,
        use(use) {
          const secret = use.variable("@Secret§", "@Secret§{Text: 1}");
          use.nest(`text, _ := json.Marshal(${slip("", "&")}${secret})\ntrace.Show(string(text))`);
        },
      };
    },
  },
};
