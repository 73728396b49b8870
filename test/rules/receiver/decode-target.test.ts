import { expect, test } from "@jest/globals";
import { reviewFiles } from "../../support/review.ts";

test("knows what each library takes, and sees into a dependency's wrapper", async () => {
  const libraries = {
    "github.com/mitchellh/mapstructure": `package mapstructure
type Decoder struct{}
func (d *Decoder) Decode(input any) error { return nil }
func Decode(input, output any) error { return nil }`,
    "go.yaml.in/yaml/v3": "package yaml\nfunc Unmarshal(in []byte, out any) error { return nil }",
    "example.com/rest": `package rest
import "encoding/json"
func Get(url string, out any) error { return json.Unmarshal(nil, out) }`,
  };
  const versionOf = (path: string) => (path.endsWith("v3") ? "v3.0.0" : "v1.0.0");
  const paths = Object.keys(libraries);
  const { findings, problems } = await reviewFiles({
    "go.mod": `module example.com/m\ngo 1.26\n${paths.map((path) => `require ${path} ${versionOf(path)}\n`).join("")}`,
    "vendor/modules.txt": paths.map((path) => `# ${path} ${versionOf(path)}\n## explicit; go 1.26\n${path}\n`).join(""),
    ...Object.fromEntries(Object.entries(libraries).map(([path, text]) => [`vendor/${path}/lib.go`, text])),
    "p.go": `package p
import (${paths.map((path) => `"${path}"`).join("; ")})
func use(d *mapstructure.Decoder, settings map[string]any) (a, b, c struct{ N int }) {
	d.Decode(settings)
	yaml.Unmarshal(nil, settings)
	mapstructure.Decode(settings, a)
	yaml.Unmarshal(nil, b)
	rest.Get("/c", c)
	return
}`,
  });
  expect(problems).toEqual([]);
  expect(findings.map(({ line }) => line)).toEqual([6, 7, 8]);
});
