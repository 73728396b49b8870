import type { Kind } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import { INTEGER_WIDENINGS, NUMBERS, smallOdd, WIDENINGS } from "../values.ts";
import { someCallee } from "./callee.ts";

export const retyped: Kind = {
  head: "migration",
  scenarios: {
    "parameter-widened"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [narrow, wide] = dice.pick(WIDENINGS);
      return {
        lib: `${owner}
          ${func} Store§(n ${changed(narrow, wide)}) {
            trace.Show("storing §", float64(n))
          }`,
        use: (use) => use.call(`${from(use)}Store§(${stale("", `${wide}(`)}${use.operand(narrow)}${stale("", ")")})`),
      };
    },

    "parameter-with-new-unit"(dice) {
      const { owner, func, from } = someCallee(dice);
      const old = dice.pick(["int", "int32", "uint16"]);
      const [type, oldRead, newRead, unit] = dice.pick([
        ["time.Duration", "time.Duration(n) * time.Second", "n", "time.Second"],
        ["int64", "float64(n)", "float64(n) / 100", "100"],
        ["@Cents§", "int64(n) * 100", "int64(n)", "100"],
        ["float64", "float64(n) / 4", "n", "0.25"],
      ] as const);
      return {
        lib: `${owner}
          type Cents§ int64

          ${func} Charge§(n ${changed(old, type)}) {
            trace.Show("charging §", ${changed(oldRead, newRead)})
          }`,
        use: (use) =>
          use.call(
            `${from(use)}Charge§(${stale("", `${type}(`)}${use.operand(old, smallOdd(dice))}${stale("", `) * ${unit}`)})`,
          ),
      };
    },

    field(dice) {
      const [narrow, wide] = dice.pick(INTEGER_WIDENINGS.filter(([, wide]) => !wide.endsWith("16")));
      const hasNewUnit = dice.oneIn(2);
      return {
        lib: `type Order§ struct {
            Price§ ${changed(narrow, wide)}
          }

          func (o Order§) Print() {
            trace.Show("order §", float64(o.Price§)${changed("", hasNewUnit ? "/100" : "")})
          }`,
        use(use) {
          const price =
            stale("", `${wide}(`) + use.operand(narrow, smallOdd(dice)) + stale("", hasNewUnit ? ") * 100" : ")");
          const order = use.variable("@Order§", "@Order§{}");
          use.nest(dice.pick([`${order}.Price§ = ${price}`, `${order} = @Order§{Price§: ${price}}`]));
          use.add(`${order}.Print()`);
        },
      };
    },

    "result-narrowed"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [narrow, wide] = dice.pick(WIDENINGS);
      const hasNewUnit = dice.oneIn(2);
      return {
        lib: `${owner}
          ${func} Weight§() ${changed(wide, narrow)} {
            trace.Show("weighing §")
            return 100${changed(hasNewUnit ? " * 10" : "", "")}
          }`,
        use(use) {
          const weight = stale("", `${wide}(`) + `${from(use)}Weight§()` + stale("", hasNewUnit ? ") * 10" : ")");
          use.want(wide, weight + dice.pick(["", " * 3", " / 8"]));
        },
      };
    },

    "result-becomes-duration"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(["int64", "float64"]);
      return {
        lib: `${owner}
          ${func} Age§() ${changed(type, "time.Duration")} {
            trace.Show("age of §")
            return ${smallOdd(dice)}${changed("", " * time.Second")}
          }`,
        use: (use) => use.want(type, `${stale("", `${type}(`)}${from(use)}Age§()${stale("", " / time.Second)")}`),
      };
    },

    "old-conversion-cut-the-value"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [old, type, value] = dice.pick([
        ["int", "float64", "2.5"],
        ["uint8", "int", "300"],
        ["int32", "int64", "5000000000"],
        ["float32", "float64", "0.1"],
      ] as const);
      return {
        lib: `${owner}
          ${func} Mark§(n ${changed(old, type)}) {
            trace.Show("marking §", float64(n))
          }`,
        use: (use) =>
          use.call(`${from(use)}Mark§(${stale("", `${type}(`)}${old}(${use.operand(type, value)})${stale("", ")")})`),
      };
    },

    "becomes-defined"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(["string", "int", "float64", "uint8"]);
      return {
        lib: `${owner}
          ${changed("", `type Key§ ${type}`)}

          ${func} Evict§(key ${changed(type, "Key§")}) {
            trace.Show("evicting §", ${changed("key", `${type}(key)`)})
          }`,
        use: (use) => use.call(`${from(use)}Evict§(${stale("", "@Key§(")}${use.operand(type)}${stale("", ")")})`),
      };
    },

    "number-becomes-text"(dice) {
      const { owner, func, from } = someCallee(dice);
      const format = dice.pick(["%d", "%x", "user-%d", "%04d"]);
      return {
        lib: `${owner}
          ${func} Visit§(id ${changed("int", "string")}) {
            trace.Show("visiting §", ${changed(`fmt.Sprintf("${format}", id)`, "id")})
          }`,
        use: (use) =>
          use.call(
            `${from(use)}Visit§(${stale("", `fmt.Sprintf("${format}", `)}${use.operand("int", "45")}${stale("", ")")})`,
          ),
      };
    },

    "value-becomes-pointer"(dice) {
      const type = dice.pick(NUMBERS);
      const body = dice.pick([
        "",
        "p.Size§++",
        "later§ = func() { trace.Show(p.Size§) }",
        "if p.Size§ > 1 {\np.Size§ = 1\n}",
      ]);
      return {
        lib: `type Plan§ struct {
            Size§ ${type}
          }

          var later§ = func() {}

          func Submit§(p ${changed("", "*")}Plan§) {
            ${body}
            trace.Show("submitting §", p.Size§)
          }

          func Finish§() {
            later§()
          }`,
        use(use) {
          const plan = use.variable("@Plan§", `@Plan§{Size§: ${smallOdd(dice)}}`);
          use.call(`@Submit§(${stale(plan, `new(${plan})`)})`);
          if (dice.oneIn(2)) use.add(`${plan}.Size§ += 2`);
          use.add("@Finish§()", `trace.Show(${plan})`);
        },
      };
    },

    "pointer-becomes-value"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Plan§ struct {
            Size§ ${type}
          }

          func Submit§(p ${changed("*", "")}Plan§) {
            ${changed("if p == nil {\np = &Plan§{}\n}\n", "")}trace.Show("submitting §", p.Size§)
          }`,
        use(use) {
          if (dice.oneIn(2)) {
            const plan = use.operand("*@Plan§", "nil");
            return use.call(`@Submit§(${stale(plan, `func(*@Plan§) (zero @Plan§) { return }(${plan})`)})`);
          }
          const plan = use.variable("@Plan§", "@Plan§{Size§: 1}");
          // A deferred call that was given the address sees the later write.
          if (dice.oneIn(2)) use.add(`defer ${stale(`@Submit§(&${plan})`, `func() { @Submit§(${plan}) }()`)}`);
          else use.nest(`@Submit§(${stale("&", "")}${plan})`);
          use.add(`${plan}.Size§++`);
        },
      };
    },

    "result-becomes-shared"(dice) {
      const type = dice.pick(NUMBERS);
      const becomesPointer = dice.oneIn(2);
      return {
        lib: `type Plan§ struct {
            Size§ ${type}
          }

          var Current§ Plan§

          func Active§() ${becomesPointer ? changed("", "*") : changed("*", "")}Plan§ {
            return ${becomesPointer ? changed("", "&") : changed("&", "")}Current§
          }`,
        use(use) {
          if (becomesPointer) use.add(`var plan @Plan§ = ${stale("", "*")}@Active§()`);
          else use.add(`var plan *@Plan§ = ${stale("@Active§()", "&@Current§")}`);
          use.nest(`plan.Size§ = ${use.argument(type, smallOdd(dice))}`);
          use.show("plan", "@Current§");
        },
      };
    },

    "elements-widened"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [element, wide] = dice.pick([
        ["int", "int64"],
        ["string", "any"],
        ["int", "any"],
      ] as const);
      const writes = dice.oneIn(3) ? "clear(all)" : "";
      return {
        lib: `${owner}
          ${func} Encode§(all []${changed(element, wide)}) {
            text, _ := json.Marshal(all)
            trace.Show("encoding §", string(text))
            ${writes}
          }`,
        use(use) {
          const [callee, all] = [`${from(use)}Encode§`, use.variable(`[]${element}`)];
          const copy = `var wide []${wide}
            if ${all} != nil {
              wide = []${wide}{}
            }
            for _, one := range ${all} {
              wide = append(wide, ${wide}(one))
            }
            ${callee}(wide)
            ${writes && `clear(${all})`}`;
          use.nest(stale(`${callee}(${all})`, copy));
          use.show(all);
        },
      };
    },
  },
};
