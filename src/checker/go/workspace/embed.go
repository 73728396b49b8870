package workspace

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	embedLine    = regexp.MustCompile(`(?m)^\s*//go:embed[ \t](.*)$`)
	embedPattern = regexp.MustCompile("\"(?:\\\\.|[^\"])*\"|`[^`]*`|\\S+")
)

func embedPatterns(content string) (patterns []string) {
	for _, line := range embedLine.FindAllStringSubmatch(content, -1) {
		for _, pattern := range embedPattern.FindAllString(line[1], -1) {
			if unquoted, err := strconv.Unquote(pattern); err == nil {
				pattern = unquoted
			}
			patterns = append(patterns, strings.TrimPrefix(pattern, "all:"))
		}
	}
	return patterns
}
