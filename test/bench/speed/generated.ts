import { commitFiles, type Files } from "../../support/scratch.ts";

const TYPES_PER_PACKAGE = 10;

export const declarations = (type: number) => `
type Item${type} struct {
	Name  string
	Count int
	next  *Item${type}
}

type Fault${type} struct{ Name string }

func (f *Fault${type}) Error() string { return fmt.Sprintf("%q is invalid", f.Name) }

func (it *Item${type}) Add(name string) {
	it.next = &Item${type}{Name: strings.TrimSpace(name), next: it.next}
	it.Count++
}

func (it *Item${type}) find() *Fault${type} {
	for at := it; at != nil; at = at.next {
		if at.Name == "" {
			return &Fault${type}{Name: it.Name}
		}
	}
	return nil
}

func (it *Item${type}) Check() error {
	if fault := it.find(); fault != nil {
		return fault
	}
	return nil
}
`;

/** Package n imports package n / 2, so the module is a tree, and its last package is a leaf that nothing imports. */
function packageFiles(number: number): Files {
  const parent = `p${Math.floor(number / 2)}`;
  const uses =
    number === 0
      ? "\nfunc Depth() int { return 0 }\n"
      : `\nimport "bench.test/tree/${parent}"\n\nfunc Depth() int { return ${parent}.Depth() + 1 }\n`;
  const items = Array.from({ length: TYPES_PER_PACKAGE }, (_, type) => declarations(type)).join("");
  return {
    [`p${number}/items.go`]: `package p${number}\n\nimport (\n\t"fmt"\n\t"strings"\n)\n${items}`,
    [`p${number}/depth.go`]: `package p${number}\n${uses}`,
  };
}

export function createTree(dir: string, packages: number): void {
  const files = Array.from({ length: packages }, (_, number) => packageFiles(number));
  commitFiles(dir, Object.assign({ "go.mod": "module bench.test/tree\n\ngo 1.26\n" }, ...files));
}

/** One mismatch in the last package. */
export function leafPush(packages: number, number: number): Files {
  return {
    [`p${packages - 1}/push.go`]: `package p${packages - 1}\n\nfunc Scaled(n int32) int64 {\n\tn += ${number}\n\treturn n\n}\n`,
  };
}
