package sinks

import (
	"regexp"
	"strconv"
	"strings"

	"typemend/checker/model"
)

var (
	directive     = regexp.MustCompile(`%([-+# 0]*)((?:\[\d+\]|[\d.*])*)(.)`)
	operandChoice = regexp.MustCompile(`\[\d+\]|\*`)
)

// printerFor tells which methods a format lets take over the printing of one operand. Most verbs let none.
func printerFor(format string, operand int) *model.Encoder {
	next := 0
	for _, parts := range directive.FindAllStringSubmatch(format, -1) {
		flags, sizes, verb := parts[1], parts[2], parts[3]
		for _, choice := range operandChoice.FindAllString(sizes, -1) {
			if explicit, err := strconv.Atoi(strings.Trim(choice, "[]")); err == nil {
				next = explicit - 1
			} else {
				next++
			}
		}
		switch {
		case verb == "%":
			continue
		case next == operand && verb == "v" && strings.Contains(flags, "#"):
			return model.GoPrinter
		case next == operand && verb == "v" && strings.Contains(flags, "+"):
			return model.FieldPrinter
		case next == operand && strings.Contains("vsqw", verb):
			return model.Printer
		}
		next++
	}
	return nil
}
