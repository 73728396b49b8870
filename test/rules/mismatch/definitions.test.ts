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
