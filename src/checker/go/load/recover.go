package load

import (
	"bytes"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
)

// declarationEdge matches where gofmt would start a top-level declaration, or has ended one.
var declarationEdge = regexp.MustCompile(`(?m)^(?:func|type|var|const|import)\b|^[})]\r?\n`)

// recoverOutline makes an outline that parses from a file whose own does not, by leaving out the declarations
// that are at fault. So a syntax error costs no more than its declaration.
func recoverOutline(content []byte) outline {
	start := len(header(content))
	out := outline{text: slices.Clone(content[:start])}
	ends := []int{}
	for _, edge := range declarationEdge.FindAllIndex(content[start:], -1) {
		if content[start+edge[1]-1] == '\n' {
			ends = append(ends, start+edge[1])
		} else {
			ends = append(ends, start+edge[0])
		}
	}
	for _, end := range append(ends, len(content)) {
		kept, rest := usablePart(content[start:end])
		if kept < 0 {
			out.lost = append(out.lost, namesIn(content[start:end])...)
		} else {
			out.text = append(out.text, content[start:start+kept]...)
			out.cuts = append(out.cuts, cut{len(out.text), start + rest - len(out.text)})
			out.text = append(out.text, content[start+rest:end]...)
		}
		out.cuts = append(out.cuts, cut{len(out.text), end - len(out.text)})
		start = end
	}
	return out
}

// usablePart says that text[:kept] and text[rest:] parse together. They are all of it, or all but a function's body.
func usablePart(text []byte) (kept, rest int) {
	parses := func(parts ...[]byte) bool {
		_, err := parser.ParseFile(token.NewFileSet(), "", slices.Concat([]byte("package p;"), slices.Concat(parts...)), 0)
		return err == nil
	}
	if parses(text) {
		return len(text), len(text)
	}
	if open := bytes.Index(text, []byte(" {")); open >= 0 && bytes.HasPrefix(text, []byte("func")) {
		if closing := bytes.LastIndexByte(text, '}'); closing > open && parses(text[:open+2], text[closing:]) {
			return open + 2, closing
		}
	}
	return -1, -1
}

// namesIn gives what a broken declaration may have declared.
func namesIn(text []byte) (names []string) {
	if keyword, declared := declaredNames(text); keyword == "func" && len(declared) > 0 {
		return []string{string(declared[len(declared)-1])}
	}
	eachToken(text, func(word, _ []byte, _ int) {
		if isWordByte(word[0]) {
			names = append(names, string(word))
		}
	})
	return names
}
