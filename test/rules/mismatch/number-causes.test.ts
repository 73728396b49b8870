import { describe, expect, test } from "@jest/globals";
import { testRepairs } from "../../support/repairs.ts";
import { reviewSnippets } from "../../support/review.ts";

const RULES = ["number-mismatch", "duration-arithmetic", "defined-type", "result-mismatch", "constant-overflow"];

describe("a conversion goes where it keeps the author's checks and bits", () => {
  testRepairs(RULES, {
    safe: {
      "before a shift that would empty the variable": `
func Widen(level uint8) uint16 {
	wide := «level→uint16(level)»
	wide |= wide << 8
	return wide
}
`,
      "before a difference that may be negative": `
func Bits(plusOne uint8) int {
	return «plusOne→int(plusOne)» - 1
}
`,
      "before a sum that is tested for overflow": `
func Exhausted(counter uint32, limit uint64) bool {
	return «counter→uint64(counter)»+4 > limit
}
`,
      "as the function's other lines do": `
func Digits(n uint8, count int32) (int64, int64) {
	return int64(n) & 7, «count→int64(count)» & 7
}
`,
      "on the plain side of a test for a flag": `
type Flags uint16

const Hidden Flags = 4

func IsHidden(bits uint32) bool {
	return «bits→Flags(bits)»&Hidden != 0
}
`,
      "on the divisor of a ratio of durations": `
import "time"

func Share(part, whole time.Duration) float64 {
	return float64(part) / «whole→float64(whole)»
}
`,
      "where a counter is divided by, not where it starts": `
func Mean(values []float64) (sum float64) {
	count := 0
	for _, value := range values {
		sum += value
		count++
	}
	return sum / «count→float64(count)»
}
`,
      "at the definition of a variable that a large constant multiplies": `
func Red(luma int32, chroma uint8) (int32, int32) {
	shift := «chroma→int32(chroma)» - 128
	return luma + 91881*shift, luma - 46802*shift
}
`,
      "before a negation": `
func Length(prefix int8) int {
	return -«prefix→int(prefix)»
}
`,
      "before a product that is wanted as a float": `
func Percent(done, total int) float64 {
	return 100 * «done→float64(done)» / float64(total)
}
`,
      "at the definition of a variable inside the operands": `
func Chroma(luma int32, blue uint8) (int32, int32) {
	shift := «blue→int32(blue)» - 128
	return luma - 22*shift, luma + 116*shift
}
`,
      "around the arithmetic on a digit": `
func Hex(sum uint32, c byte) uint32 {
	return sum<<4 + «(c - 'a' + 10)→uint32(c-'a'+10)»
}
`,
      "before a shift": `
func Encode(flags uint32, register uint16) uint32 {
	return flags | «register→uint32(register)»<<21
}
`,
      "as the same line already does": `
type Pos int

func Within(p Pos, start, end int) bool {
	return start <= «p→int(p)» && int(p) <= end
}
`,
      "on an enumeration that is compared with a length": `
type Level int

func Known(level Level, names []string) bool {
	return «level→int(level)» < len(names)
}
`,
    },
    check: {
      "before a test of the sign": `
func Field(next func() uint64, base int) int {
	delta := «next()→int(next())»
	if delta < 0 {
		return -1
	}
	return base + delta
}
`,
      "before a comparison with the original": `
func Size(raw uint64) (int, bool) {
	size := «raw→int(raw)»
	return size, uint64(size) == raw
}
`,
      "back around a round trip": `
func Fits(n uint64) bool {
	return «int(n)→uint64(int(n))» == n
}
`,
      "back around a round trip through a variable": `
func Exact(n int64) (float32, bool) {
	f := float32(n)
	return f, «f→int64(f)» == n
}
`,
      "on the wide side of an index into a table of bytes": `
func Update(table *[256]uint32, sum uint32, b byte) uint32 {
	return table[«sum→byte(sum)»^b] ^ sum>>8
}
`,
      "on the operand that lacks the interface's methods": `
import "fmt"

type Register uint16

const First Register = 32

func (r Register) String() string { return "" }

func Decode(bits uint64) fmt.Stringer {
	return First + «bits→Register(bits)»
}
`,
      "on the modulus of a 32-bit hash": `
func Shard(hash uint32, shards []string) string {
	return shards[hash%«len(shards)→uint32(len(shards))»]
}
`,
      "on the length that bounds a 32-bit index": `
func Has(index uint32, names []string) bool {
	return index < «len(names)→uint32(len(names))»
}
`,
      "on the one that is shifted": `
func Bit(n uint, set func(uint64)) {
	mask := «1→uint64(1)» << n
	set(mask)
}
`,
    },
  });
});

describe("one conversion repairs every use", () => {
  testRepairs(RULES, {
    safe: {
      "a number that is built up from zero": `
func Parse(digits []byte) uint64 {
	n := «0→uint64(0)»
	for _, digit := range digits {
		n = n*10 + uint64(digit-'0')
	}
	return n
}
`,
      "a variable that receives one of several results": `
import "io"

func Copy(w io.Writer, r io.Reader) (err error) {
	var written «int→int64»
	written, err = io.Copy(w, r)
	if written == 0 {
		return io.EOF
	}
	return err
}
`,
      "a variable that only collects bits": `
func IsASCII(text []byte) bool {
	bits := «0→byte(0)»
	for _, b := range text {
		bits |= b
	}
	return bits < 0x80
}
`,
      "an id that is also printed": `
type OrderID uint64

func fail(format string, args ...any) error { return nil }

func Close(open map[OrderID]bool, args []uint64) error {
	id := «args[0]→OrderID(args[0])»
	if !open[id] {
		return fail("no order %d", id)
	}
	delete(open, id)
	return nil
}
`,
      "the value of a switch": `
type Method string

const (
	Get  Method = "GET"
	Head Method = "HEAD"
)

func IsSafe(request struct{ Verb string }) bool {
	switch «request.Verb→Method(request.Verb)» {
	case Get, Head:
		return true
	}
	return false
}
`,
      "but a switch's value is not cut to fit its cases": `
type Kind uint8

const Ping Kind = 1

func IsPing(code int) bool {
	switch code {
	case «Ping→int(Ping)»:
		return true
	}
	return false
}
`,
      "but a sum stays wide where it is compared": `
func Heavy(weights []uint8, limit uint8) bool {
	total := 0
	for _, weight := range weights {
		total += «weight→int(weight)»
	}
	return total > «limit→int(limit)»
}
`,
      "and a product with a unit is converted once": `
import "time"

func Deadline(base time.Duration, seconds float64) time.Duration {
	return base + time.Duration(seconds*«time.Second→float64(time.Second)»)
}
`,
    },
  });
});

test("an alternative is not offered if the variable that it defines would not suit its uses", async () => {
  const { sum, mask } = await reviewSnippets({
    sum: "func F(now int64, share float64) bool {\n\tnext := now + share\n\treturn now < next\n}\n",
    mask: "func F(high int, out []uint32) {\n\tbits := uint32(high) << 24\n\tcode := 0\n\tcode--\n\tout[0] = bits | code\n}\n",
  });
  const titles = ({ findings }: typeof sum) => findings.flatMap(({ fixes }) => fixes.map(({ title }) => title));

  expect(titles(sum)).toEqual(["Convert `share` to `int64`"]);
  expect(titles(mask).join()).toContain("`code` to `uint32`");
  expect(titles(mask).join()).not.toContain("`int`");
});
