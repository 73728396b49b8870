import { describe } from "@jest/globals";
import { testRepairs } from "../../support/repairs.ts";

describe("one edit at a definition repairs every use", () => {
  testRepairs(["from-string", "pointer-for-value", "pointer-to-interface"], {
    safe: {
      "a constant text that is only used as bytes": `
func write([]byte) {}

func F() {
	header := «"GIF89a"→[]byte("GIF89a")»
	write(header)
	write(header)
}
`,
      "a loop's counter": `
func F(from, to int) (sum int) {
	for i := «&→»from; i < to; i += 2 {
		println(sum)
	}
	return sum
}
`,
    },
    check: {
      "an interface that is read from its slot": `
type Shape interface{ Area() int }

func F(slots []Shape, fresh Shape) Shape {
	slot := &slots[0]
	if cached := «→*»slot; cached != nil {
		return cached
	}
	*slot = fresh
	return fresh
}
`,
      "but a nil test of a pointer that may be nil stays one": `
type Shape interface{ Area() int }

func F(slot *Shape, fresh Shape) Shape {
	if cached := slot; cached != nil {
		return «→*»cached
	}
	*slot = fresh
	return fresh
}
`,
    },
  });
});

describe("text becomes bytes at its definition", () => {
  testRepairs(["from-string", "to-string", "collection-mismatch", "defined-type"], {
    safe: {
      "where only its parts are used": `
func Split(boundary string) (open, end []byte) {
	marker := «"--" + boundary + "--"→[]byte("--" + boundary + "--")»
	return marker[:len(marker)-2], marker[2:]
}
`,
      "but not where its characters are counted": `
func Send(name string, write func([]byte)) (width int) {
	line := name + ":"
	for range line {
		width++
	}
	write(«line→[]byte(line)»)
	write(«line→[]byte(line)»)
	return width
}
`,
      "and bytes that are compared with named texts become text": `
const (
	gif = "GIF8"
	png = "\\x89PNG"
)

func IsImage(data []byte) bool {
	magic := «data[:4]→string(data[:4])»
	return magic == gif || magic == png
}
`,
      "and bytes become a cursor": `
type Cursor []byte

func (c *Cursor) Skip(n int) bool { return n <= len(*c) }

func readSize(c *Cursor) bool { return len(*c) > 0 }

func Parse(data []byte) bool {
	cursor := «data→Cursor(data)»
	return cursor.Skip(4) && readSize(&cursor) && cursor.Skip(1)
}
`,
    },
  });
});
