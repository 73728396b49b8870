import type { Kind } from "../scenario.ts";
import { changed, slip, stale } from "../template.ts";
import { NUMBERS, smallOdd } from "../values.ts";

export const buildTag: Kind = {
  head: "migration",
  scenarios: {
    "constant-becomes-function"(dice) {
      const [type, usual, unusual] = dice.pick([
        ["bool", "true", "false"],
        ["string", '"/"', '":"'],
        [dice.pick(NUMBERS), smallOdd(dice), "1"],
      ] as const);
      const declare = (value: string): string =>
        changed(`const Fast§ ${type} = ${value}`, `func HasFast§() ${type} {\nreturn ${value}\n}`);
      return {
        perTarget: { target: "tag", onHost: declare(usual), onTarget: declare(unusual) },
        use: (use) => use.read(type, `@${stale("Fast§", "HasFast§()")}`),
      };
    },

    "constant-removed"(dice) {
      const [type, value] = [dice.pick(NUMBERS), smallOdd(dice)];
      const declare = (value: string, isFull: boolean): string =>
        `const Full§ = ${isFull}\n\n${changed(`const Page§ ${type} = ${value}`, "")}`;
      return {
        perTarget: { target: "tag", onHost: declare(value, true), onTarget: declare("1", false) },
        use: (use) => use.read(type, stale("@Page§", `map[bool]${type}{true: ${value}, false: 1}[@Full§]`)),
      };
    },

    "wrapper-removed"(dice) {
      const type = dice.pick(NUMBERS);
      const declare = (isFull: boolean): string =>
        `const Full§ = ${isFull}\n\n${changed(`func Sync§(n ${type}) {\nSyncAs§(n, ${isFull})\n}`, "")}`;
      return {
        lib: `func SyncAs§(n ${type}, fully bool) {\ntrace.Show("syncing §", n, fully)\n}`,
        perTarget: { target: "tag", onHost: declare(true), onTarget: declare(false) },
        use: (use) => use.call(`@${stale("Sync§", "SyncAs§")}(${use.argument(type)}${stale("", ", @Full§")})`),
      };
    },

    "new-parameter"(dice) {
      const type = dice.pick(NUMBERS);
      const declare = (value: string): string => `const Block§ = ${value}

        func Fill§(n ${type}${changed("", `, block ${type}`)}) {
          trace.Show("filling §", n+${changed(value, "block")})
        }`;
      return {
        perTarget: { target: "tag", onHost: declare(smallOdd(dice)), onTarget: declare("1") },
        use: (use) => use.call(`@Fill§(${use.argument(type, "2")}${stale("", ", @Block§")})`),
      };
    },

    renamed(dice) {
      const type = dice.pick(NUMBERS);
      const flipsOnTarget = dice.oneIn(2);
      const declare = (text: string, body: string): string => `func ${changed("Gap§", "Space§")}(n ${type}) ${type} {
          trace.Show("${text} §")
          return ${body}
        }`;
      return {
        perTarget: {
          target: "tag",
          onHost: `const Extra§ = 0\n\n${declare("usual", "n")}`,
          onTarget: `const Extra§ = ${Number(flipsOnTarget)}\n\n${declare("lite", flipsOnTarget ? changed("n", "n + 1") : "n")}`,
        },
        use: (use) =>
          use.read(
            type,
            `@${stale("Gap§", "Space§")}(${use.argument(type, smallOdd(dice))})${stale("", " - @Extra§")}`,
          ),
      };
    },

    "type-is-narrower-there"(dice) {
      return {
        lib: `func Seek§(to ${changed("int64", "Offset§")}) {\ntrace.Show("seeking §", min(int64(to), 100))\n}`,
        perTarget: {
          target: "tag",
          onHost: "type Offset§ int64",
          onTarget: `type Offset§ ${dice.pick(["int16", "int32"])}`,
        },
        use: (use) =>
          use.call(`@Seek§(${stale("", "@Offset§(min(")}${use.operand("int64", "1 << 32")}${stale("", ", 100))")})`),
      };
    },
  },
};

/** A file for 386 makes it one of the package's targets. */
const ON_386 = { target: "386", onHost: "const Bits§ = 64", onTarget: "const Bits§ = 32" } as const;

export const wordSize: Kind = {
  head: "mismatch",
  scenarios: {
    "into-int"(dice) {
      const [from, to, value] = dice.pick([
        ["int64", "int", "5000000000"],
        ["uint32", "int", "4294967295"],
        ["uint64", "uint", "1 << 32"],
        ["int32", "int", "2147483647"],
      ] as const);
      return {
        perTarget: ON_386,
        layout: "together",
        use(use) {
          const wide = use.operand(from, value);
          const right =
            from === "uint64" ? `uint(min(${wide}, math.MaxUint))` : `int(min(int64(${wide}), math.MaxInt))`;
          use.want(to, slip(wide, right));
        },
      };
    },

    "compared-with-int"(dice) {
      const [type, value] = dice.pick([
        ["int64", "1 << 32"],
        ["uint32", "4294967295"],
      ] as const);
      return {
        perTarget: ON_386,
        layout: "together",
        use(use) {
          const [count, wide] = [use.operand("int", smallOdd(dice)), use.operand(type, value)];
          use.read("bool", slip(`${count} < ${wide}`, `int64(${count}) < int64(${wide})`));
        },
      };
    },
  },
};
