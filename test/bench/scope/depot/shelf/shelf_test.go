package shelf

import "example.com/depot/unit"

func width(gap string) int {
	switch gap {
	case unit.NoGap:
		return 0
	case unit.Gap:
		return 1
	case unit.WideGap:
		return 2
	}
	return -1
}

func rank(grade unit.Grade) bool {
	switch grade {
	case unit.Rough, 1, unit.Finest:
		return true
	}
	return false
}

func grid() [6]int { return [unit.Cells]int{} }

func names() [3]string { return unit.GradeNames }

func small() int8 { return unit.Heaviest }

func bounds() (pair struct {
	Low, High int `range:"closed"`
}) {
	return unit.Zero[unit.Pair]()
}
