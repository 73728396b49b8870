package load

import "bytes"

// listedLineStart gives the offset of a line that `go list` named. Revisions share a listing, so in this one the line may
// have moved.
func (p *Program) listedLineStart(path string, line int) int {
	listed, ok := p.graph.config.Overlay[path]
	if !ok {
		listed = p.diskSource(path).bytes()
	}
	start := 0
	for ; line > 1; line-- {
		start = after(listed, start, "\n")
	}
	text := bytes.TrimRight(listed[start:after(listed, start, "\n")], "\r\n")
	content := p.source(path).bytes()
	if start <= len(content) && bytes.HasPrefix(content[start:], text) {
		return start
	}
	return bytes.Index(content, append([]byte("\n"), text...)) + 1
}
