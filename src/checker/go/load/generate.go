package load

import (
	"bytes"
	"maps"
	"regexp"
	"slices"

	"typemend/checker/wire"
)

var generateLine = regexp.MustCompile(`(?m)^//go:generate[ \t][^\r\n]*`)

// GenerateLines gives each `go:generate` line in the listed directories of the repository, whatever its file's build line.
func (p *Program) GenerateLines() (lines []wire.Note) {
	files := slices.Concat(slices.Collect(maps.Values(p.directories().files))...)
	slices.Sort(files)
	for _, file := range files {
		content := p.source(file).bytes()
		if !bytes.Contains(content, []byte("//go:generate")) {
			continue
		}
		for _, at := range generateLine.FindAllIndex(content, -1) {
			lines = append(lines, wire.Note{At: wire.Span{Path: file, Start: at[0], End: at[1]}, Message: string(content[at[0]:at[1]])})
		}
	}
	return lines
}
