import { testRepairs } from "../../support/repairs.ts";

testRepairs(["number-mismatch", "constant-overflow", "duration-arithmetic", "defined-type"], {
  safe: {
    "converts in every position": `
type Row struct{ Size int64 }

func F(n int32, out chan<- int64, seen map[int64]bool, take func(int64)) (Row, []int64) {
	out <- «n→int64(n)»
	seen[«n→int64(n)»] = true
	take(«n→int64(n)»)
	switch int64(len(seen)) {
	case «n→int64(n)»:
	}
	return Row{«n→int64(n)»}, []int64{«n→int64(n)»}
}
`,
    "converts every odd operand of a sum at once": `
func F(a int32, b int64, c int16, d int64) int64 {
	return «a→int64(a)» + b + «c→int64(c)»*d
}
`,
    "shifts in the wide type": `
func F(b []byte) uint32 {
	return «b[0]→uint32(b[0])»<<8 | uint32(b[1])
}
`,
    "subtracts unsigned numbers where the result has a sign": `
func F(after, before uint32, digit byte) (int64, int64, int) {
	return «after - before→int64(after) - int64(before)», -«after→int64(after)», «digit - '0'→int(digit - '0')»
}
`,
    "multiplies in the wide type": `
func F(w, h int32) int64 {
	return «w * h→int64(w) * int64(h)»
}
`,
    "divides as floats inside a larger calculation": `
func F(done, total int) float64 {
	return «done / total * 100→float64(done) / float64(total) * 100»
}
`,
    "divides as floats before comparing with a fraction": `
func F(failed, total int) bool {
	return «failed/total→float64(failed)/float64(total)» > 0.5
}
`,
    "divides as floats where the quotient is defined": `
func F(sum, count int) float64 {
	mean := «sum / count→float64(sum) / float64(count)»
	return mean
}
`,
    "replaces a conversion that is out of date": `
func take(int64) {}

func F(small int16, size int64) {
	take(«int→int64»(small))
	take(«int(size)→size»)
}
`,
    "converts the right side of an assignment": `
func F(offset *int64, read int) {
	*offset += «read→int64(read)»
}
`,
    "converts an argument of max": `
func F(limit int64, data []byte) int64 {
	return max(limit, «len(data)→int64(len(data))»)
}
`,
    "keeps gofmt's spacing in a call with two arguments": `
func take(int64, int) {}

func F(a, b int32, c int64) bool {
	take(«a+b→int64(a+b)», 1)
	return «a-b→int64(a-b)» < c
}
`,
    "respaces a sum that goes into a conversion": `
func F(a, b int32, c int64) int64 {
	return «a - b→int64(a-b)» + c
}
`,
    "converts a length once for all its uses": `
func take(int64) {}

func F(data []byte) int64 {
	n := «len(data)→int64(len(data))»
	take(n)
	if n > 10 {
		take(n - 10)
	}
	return n
}
`,
    "makes a sum of floats a float": `
func F(prices []float64) float64 {
	total := «0→0.0»
	for _, price := range prices {
		total += price
	}
	return total
}
`,
    "makes a sum a float along with what divides it": `
func F(prices []float64) float64 {
	sum := «0→0.0»
	for _, price := range prices {
		sum += price
	}
	return sum / «len(prices)→float64(len(prices))»
}
`,
    "divides a type parameter as a float": `
func Mean[T int | float64](sum T, values []T) float64 {
	return «sum / len(values)→float64(sum) / float64(len(values))»
}
`,
    "keeps a comment in its column": `
func F(width int32, heightOfTheTitleBar int64) (a, b int64) {
	a = «width       →int64(width)»        // across
	b = heightOfTheTitleBar // down
	return a, b
}
`,
    "counts in the type of the limit": `
func F(limit uint64, visit func(uint64)) {
	for i := «0→uint64(0)»; i < limit; i++ {
		visit(i)
	}
}
`,
    "retypes a variable whose address is passed": `
import "sync/atomic"

func F() {
	var hits «int→int64»
	atomic.AddInt64(&hits, 1)
}
`,
    "leaves a definition that another use needs": `
func take(int64) {}

func F(data []byte) int {
	n := len(data)
	take(«n→int64(n)»)
	take(«n→int64(n)»)
	return n
}
`,
    "formats an int64 without narrowing it": `
import "strconv"

func F(id int64) string {
	return «strconv.Itoa(id)→strconv.FormatInt(id, 10)»
}
`,
    "knows that a rounded float has no fraction": `
import "math"

func F(pages float64) int {
	return «math.Ceil(pages)→int(math.Ceil(pages))»
}
`,
    "widens the operand of a large constant": `
func F(kilos uint8) int {
	return «kilos→int(kilos)» * 1000
}
`,
    "converts every count in a product with a unit": `
import "time"

func F(tries, parts int, base time.Duration) time.Duration {
	base *= «tries→time.Duration(tries)»
	return base + «(tries+1)→time.Duration(tries+1)»*time.Second/«parts→time.Duration(parts)»
}
`,
    "scales a duration by a fraction": `
import "time"

func F(delay time.Duration, factor float64) time.Duration {
	delay «*= factor→= time.Duration(float64(delay) * factor)»
	return «delay * 1.5→time.Duration(float64(delay) * 1.5)»
}
`,
    "adds jitter that was made from a duration": `
import (
	"math/rand"
	"time"
)

func F(base time.Duration) time.Duration {
	return base + «rand.Int63n(int64(base))→time.Duration(rand.Int63n(int64(base)))»
}
`,
    "counts whole units in a duration": `
import "time"

func F(d time.Duration) int64 {
	return «d / time.Second→int64(d / time.Second)»
}
`,
    "sums durations from zero": `
import "time"

func F(laps []time.Duration) time.Duration {
	total := «0→time.Duration(0)»
	for _, lap := range laps {
		total += lap
	}
	return total
}
`,
    "compares a plain string as the defined one": `
type State string

func F(state State, input string) bool {
	return state == «input→State(input)»
}
`,
  },
  check: {
    "computes an index in floats": `
func F(sorted []int, quantile float64) int {
	return sorted[«len(sorted)*quantile→int(float64(len(sorted))*quantile)»]
}
`,
    "drops the fraction of a sum, not of each term": `
func F(prices []float64) int {
	var sum «int→float64»
	for _, price := range prices {
		sum += price
	}
	return «sum→int(sum)»
}
`,
    "narrows a result": `
func F(size int64) int32 {
	return «size→int32(size)»
}
`,
    "takes a remainder before narrowing": `
func F(hash uint64, shards []string) int {
	return «hash % len(shards)→int(hash % uint64(len(shards)))»
}
`,
    "scales an integer in place": `
func F(price *int, rate float64) {
	*price «*= rate→= int(float64(*price) * rate)»
}
`,
    "multiplies by a constant fraction in float64": `
func F(limit int) int {
	return «limit * 0.8→int(float64(limit) * 0.8)»
}
`,
    "converts to a type parameter": `
func Mean[T int32 | float64](sum T, values []T) T {
	return sum / «len(values)→T(len(values))»
}
`,
  },
  explained: {
    "two units in one sum": [
      `
type Metres float64

type Feet float64

func F(a Metres, b Feet) Metres { return a + b }
`,
      "neither scales a unit",
    ],
    "two kinds of string id": [
      `
type UserID string

type OrderID string

func F(id UserID) OrderID { return id }
`,
      "not mixed up",
    ],
    "a number compared with a duration": [
      `
import "time"

func F(elapsed time.Duration, limit int) bool { return elapsed > limit }
`,
      "which unit `limit` is in",
    ],
    "a duration as a number": [
      `
import "time"

func F(d time.Duration) int64 { return d }
`,
      "`Milliseconds`",
    ],
    "a constant with no other operand": [`\nvar Limit int32 = 1 << 40\n`, "Give the place a type that holds it"],
    "a shadowed type name": [
      `\nfunc F(int64 int, take func(rune)) { rune := 1; take(rune + int64) }\n`,
      "never converts",
    ],
  },
});
