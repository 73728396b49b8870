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
