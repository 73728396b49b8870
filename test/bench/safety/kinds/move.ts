import type { Kind } from "../scenario.ts";
import { changed, stale } from "../template.ts";
import { NUMBERS, SCALARS, smallOdd, twoTypes, TYPES, valueOf } from "../values.ts";

const STAYS = "func Stays§() {}";

export const move: Kind = {
  head: "migration",
  scenarios: {
    "function-to-package"(dice) {
      const [given, returned] = twoTypes(dice);
      const declaration = `func Send§(what ${given}) ${returned} {
        trace.Show("sending §", what)
        return ${valueOf(dice, returned)}
      }`;
      const isPackageGone = dice.oneIn(3);
      return {
        // If a dependency loses an imported package, Go cannot load the importer, and there may be nothing to review.
        layout: isPackageGone ? "own-module" : undefined,
        lib: `${changed(declaration, "")}\n\n${isPackageGone ? "" : STAYS}`,
        core: changed("", declaration),
        use(use) {
          const call = `${stale("@", "core.")}Send§(${use.argument(given)})`;
          dice.either(
            () => use.read(returned, call),
            () => use.call(call),
          );
        },
      };
    },

    "value-to-package"(dice) {
      const type = dice.pick(SCALARS);
      const declaration = `${dice.pick(["const", "var"])} Bound§ ${type} = ${valueOf(dice, type)}`;
      return {
        lib: `${changed(declaration, "")}\n\n${STAYS}`,
        core: changed("", declaration),
        use: (use) => use.read(type, `${stale("@", "core.")}Bound§`),
      };
    },

    "constant-loses-its-type"(dice) {
      const [type, value] = [dice.pick(["float32", "float64"]), smallOdd(dice)];
      return {
        lib: `${changed(`const Bound§ ${type} = ${value}`, "")}\n\n${STAYS}`,
        core: changed("", `const Bound§ = ${value}`),
        use: (use) => use.read(type, `${stale("@Bound§", `${type}(core.Bound§)`)} / 2`),
      };
    },

    "same-body-reads-another-variable"(dice) {
      const type = dice.pick(NUMBERS);
      const declaration = `func Scale§(n ${type}) ${type} {\nreturn n * factor§\n}`;
      const keyword = dice.pick(["const", "var"]);
      return {
        lib: `${keyword} factor§ ${type} = 2\n\n${changed(declaration, "")}`,
        core: `${keyword} factor§ ${type} = 1\n\n${changed("", declaration)}`,
        use: (use) => use.read(type, `${stale("@", "2 * core.")}Scale§(${use.argument(type, smallOdd(dice))})`),
      };
    },

    "namesake-was-always-there"(dice) {
      const type = dice.pick(TYPES);
      const isError = dice.oneIn(2);
      const namesake = isError ? 'var Missing§ = errors.New("no §")' : `type Missing§ struct {\nKey ${type}\n}`;
      return {
        lib: `${changed(namesake, "type absent§ struct{}")}

          func Find§() any {
            return ${changed(isError ? "Missing§" : "Missing§{}", "absent§{}")}
          }

          ${changed("", "func IsAbsent§(found any) bool {\nreturn found == absent§{}\n}")}`,
        core: namesake,
        use(use) {
          const found = use.define("@Find§()");
          if (isError) return use.read("bool", stale(`${found} == @Missing§`, `@IsAbsent§(${found})`));
          use.add(stale(`_, ok := ${found}.(@Missing§)`, `ok := @IsAbsent§(${found})`));
          use.read("bool", "ok");
        },
      };
    },

    "field-to-nested-struct"(dice) {
      const type = dice.pick(TYPES);
      const isPointer = dice.oneIn(2);
      const path = changed("Port§", "Net§.Port§");
      return {
        lib: `${changed("", `type Link§ struct {\nPort§ ${type}\n}`)}

          type Setup§ struct {
            Name§ string
            ${changed(`Port§ ${type}`, `Net§ ${isPointer ? "*" : ""}Link§`)}
          }

          func (s Setup§) Print() {
            trace.Show("setup §", s.${path})
          }`,
        use(use) {
          const setup = use.variable("@Setup§", "@Setup§{}");
          if (isPointer) use.add(stale("", `${setup}.Net§ = &@Link§{}`));
          const field = `${setup}.${stale("Port§", "Net§.Port§")}`;
          dice.either(
            () => use.nest(`${field} = ${use.argument(type)}`),
            () => use.read(type, field),
          );
          use.add(`${setup}.Print()`);
        },
      };
    },

    "field-to-shared-struct"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `${changed("", `type Link§ struct {\nPort§ ${type}\n}`)}

          type Setup§ struct {
            ${changed(`Port§ ${type}`, "Net§ *Link§")}
          }

          func NewSetup§() Setup§ {
            return Setup§{${changed("Port§: 1", "Net§: &Link§{Port§: 1}")}}
          }

          func (s Setup§) Print() {
            trace.Show("setup §", s.${changed("Port§", "Net§.Port§")})
          }`,
        use(use) {
          const original = use.define("@NewSetup§()");
          const [copy, port] = [use.define(original), use.argument(type, smallOdd(dice))];
          use.nest(`${copy}.${stale(`Port§ = ${port}`, `Net§ = &@Link§{Port§: ${port}}`)}`);
          use.add(`${original}.Print()`, `${copy}.Print()`);
        },
      };
    },

    "function-to-method"(dice) {
      const type = dice.pick(TYPES);
      const comesFirst = dice.oneIn(2);
      const parameters = comesFirst ? `c *Cart§, item ${type}` : `item ${type}, c *Cart§`;
      return {
        lib: `type Cart§ struct {
            Count§ int
          }

          func ${changed(`Put§(${parameters})`, `(c *Cart§) Put§(item ${type})`)} {
            c.Count§++
            trace.Show("cart §", c.Count§, item)
          }`,
        use(use) {
          const cart = use[dice.pick(["effect", "variable"] as const)]("*@Cart§", "&@Cart§{}");
          const item = dice.oneIn(2) ? use.effect(type) : use.argument(type);
          if (comesFirst) return use.call(stale(`@Put§(${cart}, ${item})`, `${cart}.Put§(${item})`));
          use.call(
            stale(`@Put§(${item}, ${cart})`, `func(item ${type}, c *@Cart§) { c.Put§(item) }(${item}, ${cart})`),
          );
        },
      };
    },

    "copy-to-pointer-receiver"(dice) {
      const type = dice.pick(NUMBERS);
      return {
        lib: `type Cart§ struct {
            Total§ ${type}
          }

          func ${changed(`With§(c Cart§, more ${type})`, `(c *Cart§) With§(more ${type})`)} ${type} {
            c.Total§ += more
            return c.Total§
          }`,
        use(use) {
          const [cart, more] = [use.variable("@Cart§", "@Cart§{Total§: 1}"), use.argument(type, smallOdd(dice))];
          use.read(type, stale(`@With§(${cart}, ${more})`, `new(${cart}).With§(${more})`));
          use.show(cart);
        },
      };
    },
  },
};
