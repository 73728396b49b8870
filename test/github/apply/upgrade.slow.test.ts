// A dependency's new version breaks the build, and the pull request changes only go.mod and go.sum.
import { describe, expect, test } from "@jest/globals";
import { publishUpgrade } from "../../demo/upgrade.ts";
import { BOT, commitsAfter, LABEL, useHost } from "./hosts.ts";

describe.each(["App", "Action"] as const)("with the %s", (kind) => {
  let library;
  const host = useHost(kind, (github) => (library = publishUpgrade(github.dir)).env);

  test("a bot's upgrade turns green by itself", async () => {
    const pull = await host.open(library.upgrade, { base: library.main, author: BOT });
    const opened = pull.head;
    await host.handle(pull);
    expect(commitsAfter(opened, pull)).toEqual([expect.stringMatching(/Supports[^]*\[dependabot skip\]/)]);
    expect(pull.read("price/price.go")).toBe(
      library.main["price/price.go"]
        .replaceAll("Known", "Supports")
        .replace("Convert(cents, currency)", "Convert(currency, cents)"),
    );
    expect(await pull.checked()).toMatchObject({ conclusion: "success" });
    expect(pull.comments).toEqual([]);
  });

  test("a person's upgrade gets a comment on go.mod for each declaration, and the label mends it", async () => {
    const pull = await host.open(library.upgrade, { base: library.main });
    await host.handle(pull);
    expect(pull.comments.map(({ path, line }) => `${path}:${line}`)).toEqual(["go.mod:5", "go.mod:5"]);
    const [renamed, reordered] = pull.comments.map(({ body }) => body);
    expect(renamed).toMatch(
      /2 uses in `price.price.go`[^]*\nfunc Known\(currency string\) bool\n[^]*\nfunc Supports\(/,
    );
    expect(renamed).toContain("`example.com/rates` goes from v0.4.0 to v0.6.0 here");
    expect((await pull.checked()).output.title).toBe(
      "Updating example.com/rates from v0.4.0 to v0.6.0 breaks 3 places in price/price.go",
    );
    expect(renamed.match(/^\+\t+if !?rates.Supports/gm)).toHaveLength(2);
    expect(reordered).toMatch(/\n\+\treturn rates.Convert\(currency, cents[^]*\nfunc Convert\(currency string, /);
    expect(reordered).toContain(kind === "App" ? "press **Apply fixes**" : "add the label `typemend:apply`");

    await host.quietly(() => pull.addLabel(LABEL));
    await host.handle(pull);
    expect(await pull.checked()).toMatchObject({ conclusion: "success" });
    expect(pull.comments.map(({ body }) => body)).toEqual(Array(2).fill(expect.stringMatching(/^✅ \*\*Fixed/)));
  });
});
