// The pull request that `posted.json` is about.
const STORE = `package store

// Open counts the letters of a name.
func Open(name string) (letters int) {
	for range name {
		letters++
	}
	return letters
}
`;

const user = (name) =>
  `package m\n\nimport "example.com/m/store"\n\nfunc ${name}() int {\n\treturn store.Open("${name}")\n}\n`;

export const BASE = {
  "go.mod": "module example.com/m\n\ngo 1.26\n",
  "store/store.go": STORE,
  "a.go": user("A"),
  "b.go": user("B"),
};

export const CHANGE = {
  "store/store.go": STORE.replaceAll("Open", "Dial"),
  "other/other.go": `package other

type Point struct{ X int }

func Depth(p Point) int {
	return p.Altitude
}

func Double(p Point) Point {
	return p * p
}

func Widen(n int32) int64 {
	return n
}

func Count(items []int) int {
	return len(itmes)
}
`,
};
