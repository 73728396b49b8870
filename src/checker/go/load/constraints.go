package load

import (
	"bytes"
	"go/build"
	"io"
	"path"
	"slices"
	"strings"
)

// A platform is the part of a target that decides which files it compiles. Its tags are joined by commas.
type platform struct {
	goos, goarch, tags string
	hasCgo             bool
}

func platformOf(env map[string]string, tags []string) platform {
	return platform{env["GOOS"], env["GOARCH"], strings.Join(tags, ","), env["CGO_ENABLED"] == "1"}
}

func (on platform) compiles(src *source) bool {
	return !src.isConditional() || src.compiledOn.Get(on, func() bool {
		return on.matches(src.path, header(src.bytes())) && (on.hasCgo || !importsC(src.bytes()))
	})
}

func (on platform) matches(file string, header []byte) bool {
	context := build.Default
	context.GOOS, context.GOARCH, context.CgoEnabled, context.BuildTags = on.goos, on.goarch, on.hasCgo, strings.Split(on.tags, ",")
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(header)), nil }
	matches, _ := context.MatchFile("", path.Base(file))
	return matches
}

// isConditional is false for a file that every target compiles.
func isConditional(file string, content []byte) bool {
	// A name without a system or an architecture at its end matches even where there is neither.
	return len(buildLines(content)) > 0 || importsC(content) || !platform{}.matches(file, []byte("package p"))
}

func importsC(content []byte) bool { return bytes.Contains(content, []byte(`import "C"`)) }

// constraints gives what in a file's text decides where it is compiled: its build lines and its package.
func (src *source) constraints() string {
	return string(slices.Concat(buildLines(src.bytes())...)) + " " + src.packageName()
}

func (src *source) packageName() string { return src.declarations().file.Name.Name }

func buildLines(content []byte) (lines [][]byte) {
	for line := range bytes.Lines(header(content)) {
		line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF")))
		if bytes.HasPrefix(line, []byte("//go:build")) || bytes.HasPrefix(line, []byte("// +build")) {
			lines = append(lines, line)
		}
	}
	return lines
}
