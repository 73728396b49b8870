//go:build audit

package shelf

func audit() int { return int(Top.Weight()) + len([slots]int{3: 1}) }
