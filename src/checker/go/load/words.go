package load

import (
	"bytes"
	"unsafe"
)

// Assertion stands for a name that every type assertion and type switch mentions.
const Assertion = ".("

// wordsOf gives the offsets of each identifier in a file, without parsing it. Comments and strings do not count.
func wordsOf(content []byte) map[string][]int32 {
	words := map[string][]int32{}
	for i := 0; i < len(content); {
		next := skipToken(content, i)
		if c := content[i]; isWordByte(c) && (c < '0' || c > '9') {
			// A source's content never changes, so the keys can share it.
			word := unsafe.String(&content[i], next-i)
			words[word] = append(words[word], int32(i))
		} else if c == '.' && bytes.HasPrefix(bytes.TrimLeft(content[next:], " \t\r\n"), []byte("(")) {
			words[Assertion] = append(words[Assertion], int32(i))
		}
		i = next
	}
	return words
}

// memberWordsOf is wordsOf for the identifiers that can name a field or a method: those after a dot, and keys.
func memberWordsOf(content []byte) map[string][]int32 {
	words := map[string][]int32{}
	// The token before this one, apart from blanks and comments.
	start, end := 0, 0
	for i, next := 0, 0; i < len(content); i = next {
		next = skipToken(content, i)
		if c := content[i]; c <= ' ' || (c == '/' && next > i+1) {
			continue
		} else if isWordByte(c) && content[start] == '.' {
			word := unsafe.String(&content[i], next-i)
			words[word] = append(words[word], int32(i))
		} else if c == ':' && isWordByte(content[start]) && !bytes.HasPrefix(content[next:], []byte("=")) {
			word := unsafe.String(&content[start], end-start)
			words[word] = append(words[word], int32(start))
		}
		start, end = i, next
	}
	return words
}

// referencesOf gives the offsets of each name in a file that can mean a package-level declaration or an import.
// A name after a dot counts only together with the word before it, which may be a package's name.
func referencesOf(content []byte) map[reference][]int32 {
	references := map[reference][]int32{}
	eachName(content, func(qualifier, name string, isSelected bool, offset int) {
		if !isSelected || qualifier != "" {
			references[reference{qualifier, name}] = append(references[reference{qualifier, name}], int32(offset))
		}
	})
	return references
}

// eachName visits the identifiers and keywords of some code. One that is selected stands after a dot, and its
// qualifier is the word before that dot, if there is one.
func eachName(content []byte, visit func(qualifier, name string, isSelected bool, offset int)) {
	lastWord, isSelected := "", false
	for i, next := 0, 0; i < len(content); i = next {
		next = skipToken(content, i)
		switch c := content[i]; {
		case c <= ' ' || (c == '/' && next > i+1):
		case c == '.' && !bytes.HasPrefix(content[i:], []byte("...")):
			isSelected = true
		case '0' <= c && c <= '9':
			// The dot in `1.` selects nothing.
			if lastWord, isSelected = "", false; next < len(content) && content[next] == '.' {
				next++
			}
		case isWordByte(c):
			word := unsafe.String(&content[i], next-i)
			if !isSelected {
				lastWord = ""
			}
			visit(lastWord, word, isSelected, i)
			lastWord, isSelected = word, false
		default:
			if lastWord, isSelected = "", false; c == '.' {
				next = i + len("...")
			}
		}
	}
}
