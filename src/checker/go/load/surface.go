package load

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"
)

// keepSurface blanks, in the outlines of a package's files, each declaration that nothing exported depends on.
// Most of a dependency is such, and with it go most of its imports. It goes by names alone, so it may keep too much.
func keepSurface(outlines [][]byte) {
	var all, reached []*declaration
	waiting := map[string][]*declaration{}
	for _, text := range outlines {
		for _, d := range splitDeclarations(text) {
			all = append(all, d)
			for _, name := range d.names {
				waiting[string(name)] = append(waiting[string(name)], d)
			}
			if d.missing <= 0 {
				reached = append(reached, d)
			}
		}
	}
	for ; len(reached) > 0; reached = reached[1:] {
		eachToken(reached[0].text, func(token, _ []byte, _ int) {
			needed, ok := waiting[string(token)]
			if !ok {
				return
			}
			delete(waiting, string(token))
			for _, d := range needed {
				if d.missing--; d.missing == 0 {
					reached = append(reached, d)
				}
			}
		})
	}
	for _, d := range all {
		if d.missing > 0 {
			for i := range d.text {
				d.text[i] = ' '
			}
		}
	}
}

// A declaration is a top-level one. A group in parentheses counts as one, since constants depend on their order.
type declaration struct {
	text []byte
	// It is kept once what is kept has mentioned `missing` more of its names. A method waits for its receiver's
	// type, and an unexported one also for its own name, as an interface would mention it.
	names   [][]byte
	missing int
}

func splitDeclarations(text []byte) (all []*declaration) {
	start := 0
	eachToken(text, func(token, _ []byte, depth int) {
		if end := cap(text) - cap(token) + len(token); depth == 0 && endsStatement(token) {
			all = append(all, newDeclaration(text[start:end]))
			start = end
		}
	})
	return append(all, newDeclaration(text[start:]))
}

func newDeclaration(text []byte) *declaration {
	keyword, names := declaredNames(text)
	d := &declaration{text: text, names: names, missing: 1}
	switch {
	case keyword == "func" && len(names) == 2 && isExported(names[1]):
		d.names = names[:1]
	case keyword == "func" && len(names) == 2:
		d.missing = 2
	case keyword == "package" || keyword == "import" || len(names) == 0 || slices.ContainsFunc(names, isExported):
		d.missing = 0
	case keyword == "type" && bytes.ContainsRune(text, '='):
		d.missing = 0 // Methods can be declared through an alias, whatever its name.
	}
	return d
}

// declaredNames gives a method's name after that of its receiver's type.
func declaredNames(text []byte) (keyword string, names [][]byte) {
	expectsName, inReceiver := false, false
	eachToken(text, func(token, previous []byte, depth int) {
		isWord := isWordByte(token[0])
		switch {
		case keyword == "":
			keyword, expectsName = string(token), true
		case inReceiver:
			if inReceiver = depth > 0; isWord && depth == 1 {
				names = [][]byte{token}
			}
		case keyword == "func" && expectsName && !isWord:
			inReceiver = true
		case keyword != "func" && depth == 1 && (string(previous) == keyword || endsStatement(token)):
			expectsName = true
		case expectsName && isWord:
			names, expectsName = append(names, token), false
		default:
			expectsName = keyword != "func" && token[0] == ',' && len(names) > 0 && &previous[0] == &names[len(names)-1][0]
		}
	})
	return keyword, names
}

func isExported(name []byte) bool {
	first, _ := utf8.DecodeRune(name)
	return unicode.IsUpper(first)
}

func endsStatement(token []byte) bool { return token[0] == '\n' || token[0] == ';' }

// eachToken visits words, literals, single other bytes and the line ends that end a statement, each as a slice of text.
// The depth counts the brackets that are open after the token.
func eachToken(text []byte, visit func(token, previous []byte, depth int)) {
	previous, depth := []byte{';'}, 0
	for i := 0; i < len(text); {
		token := text[i:skipToken(text, i)]
		i += len(token)
		switch c := token[0]; {
		case c == ' ' || c == '\t' || c == '\r' || (c == '/' && len(token) > 1), c == '\n' && !mayEndStatement(previous):
			continue
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		}
		visit(token, previous, depth)
		previous = token
	}
}

func mayEndStatement(token []byte) bool {
	switch string(token) {
	case "var", "const", "type", "func", "import", "package", "struct", "interface", "map", "chan":
		return false
	}
	return isWordByte(token[0]) || bytes.IndexByte([]byte(")]}\"'`"), token[0]) >= 0
}
