package load

import (
	"bytes"
	"sort"
)

// An outline is a file without its line comments and the insides of its function bodies and composite literals.
// It declares the same things with the same types, parses many times faster, and stays the same when a body is edited.
type outline struct {
	text []byte
	cuts []cut
	// lost is the names that may have gone with declarations that do not parse.
	lost []string
}

// A cut says that from offset `at` of the outline on, the file is `removed` bytes ahead.
type cut struct{ at, removed int }

func outlineOf(content []byte) outline {
	var out outline
	copied, opensType, countsElements := 0, false, false
	leaveOut := func(from, to int) {
		out.text = append(out.text, content[copied:from]...)
		copied = to
		out.cuts = append(out.cuts, cut{at: len(out.text), removed: copied - len(out.text)})
	}
	// The header stays, since its build line can set the language version.
	for i := len(header(content)); i < len(content); {
		c := content[i]
		next := skipToken(content, i)
		switch {
		case c == '/' && next > i+1 && content[i+1] == '/':
			leaveOut(i, next)
			fallthrough
		case c == ' ' || c == '\t' || c == '\r' || c == '\n' || (c == '/' && next > i+1):
			i = next
			continue
		case c == '[' && bytes.HasPrefix(content[i:], []byte("[...]")):
			countsElements = true
		case c == '{' && !opensType:
			if next = closingBrace(content, i); !countsElements {
				leaveOut(i+1, next)
			}
			countsElements = false
		}
		opensType = string(content[i:next]) == "struct" || string(content[i:next]) == "interface"
		i = next
	}
	out.text = append(out.text, content[copied:]...)
	return out
}

// header is the text up to the package's name.
func header(content []byte) []byte {
	for i := 0; i < len(content); {
		next := skipToken(content, i)
		if string(bytes.TrimPrefix(content[i:next], []byte("\uFEFF"))) == "package" {
			return content[:skipToken(content, min(next+1, len(content)-1))]
		}
		i = next
	}
	return content
}

// fileOffset maps an offset in the outline to the file.
func (o outline) fileOffset(offset int) int {
	before := sort.Search(len(o.cuts), func(i int) bool { return o.cuts[i].at > offset })
	if before == 0 {
		return offset
	}
	return offset + o.cuts[before-1].removed
}

// closingBrace gives the offset of the brace that matches the one at open, or the end of the file.
func closingBrace(content []byte, open int) int {
	depth := 0
	for i := open; i < len(content); i++ {
		switch content[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i
			}
		case '"', '\'', '`', '/':
			i = skipToken(content, i) - 1
		}
	}
	return len(content)
}

// skipToken gives the end of the word, literal or comment that starts at i, or else of that one byte.
func skipToken(content []byte, i int) int {
	switch c := content[i]; {
	case c == '`':
		return after(content, i+1, "`")
	case c == '"' || c == '\'':
		for i++; i < len(content) && content[i] != c && content[i] != '\n'; i++ {
			if content[i] == '\\' {
				i++
			}
		}
	case c == '/' && i+1 < len(content) && content[i+1] == '/':
		if length := bytes.IndexByte(content[i:], '\n'); length >= 0 {
			return i + length
		}
		return len(content)
	case c == '/' && i+1 < len(content) && content[i+1] == '*':
		return after(content, i+2, "*/")
	case isWordByte(c):
		for i+1 < len(content) && isWordByte(content[i+1]) {
			i++
		}
	}
	return min(i+1, len(content))
}

func after(content []byte, from int, terminator string) int {
	if at := bytes.Index(content[from:], []byte(terminator)); at >= 0 {
		return from + at + len(terminator)
	}
	return len(content)
}

func isWordByte(c byte) bool {
	return c == '_' || c >= 0x80 || ('0' <= c && c <= '9') || ('a' <= c|0x20 && c|0x20 <= 'z')
}
