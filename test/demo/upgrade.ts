// A library whose next version renames a function and reorders the parameters of another, and a module that uses it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { GitStore } from "../local-github/git-store.ts";

const LIBRARY = "example.com/rates";

const OLD = `// Package rates knows what currencies are worth.
package rates

var perEuro = map[string]int64{"EUR": 100, "SEK": 1100}

// Known reports whether there is a rate for a currency.
func Known(currency string) bool {
	_, ok := perEuro[currency]
	return ok
}

// Convert gives euro cents in another currency.
func Convert(cents int64, currency string) (int64, error) {
	return cents * perEuro[currency] / 100, nil
}
`;

const NEW = OLD.replaceAll("Known", "Supports").replace("cents int64, currency string", "currency string, cents int64");

const PRICE = `package price

import (
	"errors"

	"${LIBRARY}"
)

// In gives a price in the customer's currency.
func In(cents int64, currency string) (int64, error) {
	if !rates.Known(currency) {
		return 0, errors.New("unknown currency")
	}
	return rates.Convert(cents, currency)
}

// Offered keeps the currencies that a customer can choose.
func Offered(currencies []string) (offered []string) {
	for _, currency := range currencies {
		if rates.Known(currency) {
			offered = append(offered, currency)
		}
	}
	return offered
}
`;

/** Publishes both versions to a module proxy in `dir`. `env` points Go at it, and at a module cache of its own. */
export function publishUpgrade(dir: string) {
  const versions = path.join(dir, "proxy", LIBRARY, "@v");
  const store = new GitStore(path.join(dir, "rates.git"));
  const env = {
    GOPROXY: `file://${dir}/proxy`,
    GOSUMDB: "off",
    GOMODCACHE: path.join(dir, "modules"),
    GOFLAGS: "-modcacherw",
  };
  fs.mkdirSync(versions, { recursive: true });

  /** Gives the `go.mod` and `go.sum` of a module that requires this version. */
  function publish(version: string, source: string) {
    const files = { "go.mod": `module ${LIBRARY}\n\ngo 1.26\n`, "rates.go": source };
    const stem = path.join(versions, version);
    fs.writeFileSync(`${stem}.info`, JSON.stringify({ Version: version }));
    fs.writeFileSync(`${stem}.mod`, files["go.mod"]);
    store.run(["archive", `--prefix=${LIBRARY}@${version}/`, "-o", `${stem}.zip`, store.commit(undefined, files)]);
    const options = { cwd: dir, env: { ...process.env, ...env }, encoding: "utf8" } as const;
    const sums = JSON.parse(execFileSync("go", ["mod", "download", "-json", `${LIBRARY}@${version}`], options));
    return {
      "go.mod": `module example.com/till\n\ngo 1.26\n\nrequire ${LIBRARY} ${version}\n`,
      "go.sum": `${LIBRARY} ${version} ${sums.Sum}\n${LIBRARY} ${version}/go.mod ${sums.GoModSum}\n`,
    };
  }
  return { env, main: { ...publish("v0.4.0", OLD), "price/price.go": PRICE }, upgrade: publish("v0.6.0", NEW) };
}
