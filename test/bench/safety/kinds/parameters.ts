import type { Kind } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import { LARGE_INTEGERS, NUMBERS, SCALARS, smallOdd, twoTypes, TYPES, valueOf } from "../values.ts";
import { someCallee } from "./callee.ts";

export const parameters: Kind = {
  head: "migration",
  scenarios: {
    "unread-one-dropped"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [kept, dropped] = [dice.pick(TYPES), dice.pick(TYPES)];
      return {
        lib: `${owner}
          ${func} Note§(${changed(`hint ${dropped}, `, "")}entry ${kept}) {
            trace.Show("noting §", entry)
          }`,
        use(use) {
          const callee = `${from(use)}Note§`;
          const hint = dice.oneIn(3) ? use.effect(dropped) : use.argument(dropped);
          const entry = use.argument(kept);
          const evaluated = `func(_ ${dropped}, entry ${kept}) ${kept} { return entry }(${hint}, ${entry})`;
          use.call(`${callee}(${stale(`${hint}, ${entry}`, evaluated)})`);
        },
      };
    },

    "read-one-dropped"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [kept, dropped] = [dice.pick(TYPES), dice.pick(NUMBERS)];
      const sibling = `${func} NoteAt§(entry ${kept}, depth ${dropped}) {\ntrace.Show("noting §", entry, depth)\n}`;
      return {
        lib: `${owner}
          ${func} Note§(entry ${kept}${changed(`, depth ${dropped}`, "")}) {
            trace.Show("noting §", entry, ${changed("depth", `${dropped}(1)`)})
          }

          ${dice.oneIn(2) ? sibling : changed("", sibling)}`,
        use: (use) =>
          use.call(
            `${from(use)}${stale("Note§", "NoteAt§")}(${use.argument(kept)}, ${use.argument(dropped, smallOdd(dice))})`,
          ),
      };
    },

    reordered(dice) {
      const { owner, func, from } = someCallee(dice);
      const [left, right] = [dice.pick(NUMBERS), dice.pick(["string", "bool", "[]string", "error"])];
      return {
        lib: `${owner}
          ${func} Pack§(${changed(`size ${left}, tag ${right}`, `tag ${right}, size ${left}`)}) {
            trace.Show("packing §", size, tag)
          }`,
        use(use) {
          const callee = `${from(use)}Pack§`;
          const source = dice.pick(["effect", "argument"] as const);
          const given = `${use[source](left)}, ${use[source](right)}`;
          const inOrder = `func(size ${left}, tag ${right}) (${right}, ${left}) { return tag, size }(${given})`;
          use.call(`${callee}(${stale(given, inOrder)})`);
        },
      };
    },

    "reordered-with-one-type"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(NUMBERS);
      const [to, source] = dice.pick([
        ["to", "from"],
        ["dst", "src"],
      ] as const);
      return {
        lib: `${owner}
          ${func} Copy§(${changed(`from, to ${type}, quiet bool`, `${to}, ${source} ${type}`)}) {
            trace.Show("copying §", ${changed("from, to", `${source}, ${to}`)})
          }`,
        use(use) {
          const [callee, first, second] = [from(use), use.variable(type, "1"), use.variable(type, smallOdd(dice))];
          use.call(`${callee}Copy§(${stale(`${first}, ${second}, true`, `${second}, ${first}`)})`);
        },
      };
    },

    gathered(dice) {
      const { owner, func, from } = someCallee(dice);
      const [first, second] = twoTypes(dice);
      const addsField = dice.oneIn(2);
      const options = `type Options§ struct {\nHost ${first}\nMode ${second}\n${addsField ? "Verify bool\n" : ""}}`;
      const verify = addsField ? "o.Verify" : "true";
      return {
        lib: `${owner}
          ${changed("", options)}

          ${func} Dial§(${changed(`host ${first}, mode ${second}`, "o Options§")}) {
            trace.Show("dialing §", ${changed("host, mode, true", `o.Host, o.Mode, ${verify}`)})
          }`,
        use(use) {
          const [callee, host, mode] = [from(use), use.argument(first), use.argument(second)];
          const literal = `@Options§{Host: ${host}, Mode: ${mode}${addsField ? ", Verify: true" : ""}}`;
          use.call(`${callee}Dial§(${stale(`${host}, ${mode}`, literal)})`);
        },
      };
    },

    "new-one-for-a-constant"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [kept, added] = [dice.pick(TYPES), dice.pick(SCALARS)];
      const value = valueOf(dice, added);
      const body = dice.pick([
        `var used ${added} = ${changed(value, "mode")}`,
        `${changed(`var mode ${added} = ${value}\n`, "")}used := mode`,
      ]);
      return {
        lib: `${owner}
          ${func} Open§(name ${kept}${changed("", `, mode ${added}`)}) {
            ${body}
            trace.Show("opening §", name, used)
          }`,
        use: (use) => use.call(`${from(use)}Open§(${use.argument(kept)}${stale("", `, ${value}`)})`),
      };
    },

    "new-one-with-a-decoy"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [type, value] = [dice.pick(LARGE_INTEGERS), smallOdd(dice)];
      const [body, right] = dice.pick([
        [`if n > 100 {\nvar limit ${type} = 50\nreturn limit\n}\nreturn n + ${changed(value, "limit")}`, value],
        [`${changed("", "limit *= 2\n")}return n + ${changed("6", "limit")}`, "3"],
        [`${changed("", "limit++\n")}return n + ${changed("6", "limit")}`, "5"],
        [`return n*${changed("1000", "limit*10")}`, "100"],
        [`${changed("", "if limit == 0 {\nreturn 0\n}\n")}return n + ${changed(value, "limit")}`, value],
      ] as const);
      const caller = `func Sample§() ${type} {\nreturn ${owner ? "new(Desk§)." : ""}Page§(1${changed("", ", 99")})\n}`;
      return {
        lib: `${owner}
          ${func} Page§(n ${type}${changed("", `, limit ${type}`)}) ${type} {
            ${body}
          }

          ${dice.oneIn(2) ? caller : ""}`,
        use: (use) =>
          use.read(type, `${from(use)}Page§(${use.argument(type, smallOdd(dice))}${stale("", `, ${right}`)})`),
      };
    },

    "new-one-for-a-variable"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `var Rate§ ${type} = 1

          func Bill§(hours ${type}${changed("", `, rate ${type}`)}) {
            trace.Show("billing §", hours, ${changed("Rate§", "rate")})
          }`,
        use(use) {
          const hours = use.variable(type);
          if (dice.oneIn(2)) use.add(`rate := ${type}(9)`, "trace.Show(rate)");
          use.add(`defer ${stale(`@Bill§(${hours})`, `func() { @Bill§(${hours}, @Rate§) }()`)}`);
          use.add(`@Rate§ += ${use.argument(type, smallOdd(dice))}`);
        },
      };
    },

    "one-replaced-by-another"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(NUMBERS);
      return {
        lib: `${owner}
          ${func} List§(${changed(`verbosity ${type}, spare bool`, `offset ${type}`)}) {
            trace.Show("listing §", ${changed(`${type}(0)`, "offset")})
          }`,
        use(use) {
          const verbosity = use.variable(type, smallOdd(dice));
          use.call(`${from(use)}List§(${stale(`${verbosity}, false`, "0")})`);
          use.show(verbosity);
        },
      };
    },

    "new-context"(dice) {
      const { owner, func, from } = someCallee(dice);
      const type = dice.pick(TYPES);
      const honours = dice.pick(["", "if ctx.Err() != nil {\nreturn\n}\n"]);
      return {
        lib: `${owner}
          ${func} Flush§(${changed("", "ctx context.Context, ")}line ${type}) {
            ${changed("", honours)}trace.Show("flushing §", line)
          }`,
        use(use) {
          dice.either(
            () => {},
            () => use.show(`${use.parameter("context.Context", "context.Background()")}.Err()`),
            () => use.add("ctx, stop := context.WithCancel(context.Background())", "stop()", "<-ctx.Done()"),
            () =>
              use.add(
                "ctx, stop := context.WithTimeout(context.Background(), 0)",
                "defer stop()",
                "trace.Show(ctx.Err())",
              ),
          );
          use.call(`${from(use)}Flush§(${stale("", "context.Background(), ")}${use.argument(type)})`);
        },
      };
    },

    "constant-under-a-new-type"(dice) {
      const { owner, func, from } = someCallee(dice);
      const [before, after, repair] = dice.pick([
        ["", "ctx context.Context, ", "context.Background(), "],
        ["spare bool, ", "", ""],
      ] as const);
      const [type, oldRead, newRead, unit] = dice.pick([
        ["time.Duration", "time.Duration(n) * time.Second", "n", " * time.Second"],
        ["int64", "int64(n) * 100", "n", " * 100"],
        ["float64", "float64(n) / 100", "n", " / 100.0"],
      ] as const);
      return {
        lib: `${owner}
          ${func} Keep§(${changed(`${before}n int`, `${after}n ${type}`)}) {
            trace.Show("keeping §", ${changed(oldRead, newRead)})
          }`,
        use: (use) =>
          use.call(`${from(use)}Keep§(${stale(before && "true, ", repair)}${smallOdd(dice)}${stale("", unit)})`),
      };
    },

    variadic(dice) {
      const { owner, func, from } = someCallee(dice);
      const element = dice.pick(["string", "int"]);
      const wasVariadic = dice.oneIn(2);
      const [dots, slice] = [`...${element}`, `[]${element}`];
      return {
        lib: `${owner}
          ${func} Tag§(all ${wasVariadic ? changed(dots, slice) : changed(slice, dots)}) {
            trace.Show("tagging §", all)
          }`,
        use(use) {
          const callee = `${from(use)}Tag§`;
          if (!wasVariadic) return use.call(`${callee}(${use.operand(slice)}${stale("", "...")})`);
          const listed = Array.from({ length: dice.below(3) }, () => use.argument(element)).join(", ");
          use.call(`${callee}(${stale(listed, listed ? `${slice}{${listed}}` : "nil")})`);
        },
      };
    },
  },
};
