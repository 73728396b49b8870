package main

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"io"
	"os/exec"
	"path"
	"slices"
	"strings"
	"sync"
)

// A target is a build configuration. Its zero value is the host.
type target struct {
	// Platform is such as "windows/amd64".
	Platform string `json:"platform,omitempty"`
	// Tags are separated by commas.
	Tags  string `json:"tags,omitempty"`
	NoCgo bool   `json:"noCgo,omitempty"`
}

// A demand says that a package has a file which the host leaves out, and so must be checked on one of these targets.
type demand struct {
	Dir     string   `json:"dir"`
	Choices []target `json:"choices"`
}

var ports = sync.OnceValue(func() []string {
	return strings.Fields(string(must(exec.Command("go", "tool", "dist", "list").Output())))
})

// A file that needs one of these tags is not meant to be built, or not by this Go.
var neverSet = strings.Fields("ignore none tools gc gccgo cgo unix hurd nacl zos amd64p32 armbe arm64be mips64p32 mips64p32le ppc riscv s390 sparc sparc64")

func (t target) system() (goos, goarch string) {
	if goos, goarch, ok := strings.Cut(t.Platform, "/"); ok {
		return goos, goarch
	}
	return build.Default.GOOS, build.Default.GOARCH
}

func (t target) includes(f *source) bool {
	context := build.Default
	context.GOOS, context.GOARCH = t.system()
	context.CgoEnabled, context.BuildTags = !t.NoCgo, strings.Split(t.Tags, ",")
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(f.text)), nil }
	matches, _ := context.MatchFile("", path.Base(f.path))
	usesC := slices.ContainsFunc(f.syntax.Imports, func(spec *ast.ImportSpec) bool { return importPathOf(spec) == "C" })
	return matches && !(usesC && t.NoCgo)
}

func (s *state) demands() []demand {
	demands := []demand{}
	for _, dir := range s.dirs {
		for _, f := range s.files[dir] {
			if (target{}).includes(f) {
				continue
			}
			d := demand{dir, choicesFor(f)}
			isKnown := slices.ContainsFunc(demands, func(other demand) bool { return other.Dir == dir && slices.Equal(other.Choices, d.Choices) })
			if len(d.Choices) > 0 && !isKnown {
				demands = append(demands, d)
			}
		}
	}
	return demands
}

// choicesFor gives the targets that the file asks for and that compile it. The ports of one system
// stand for each other, unless the file names a processor.
func choicesFor(f *source) (choices []target) {
	words := wordsOf(f)
	var tags []string
	for _, word := range words {
		if !isPortWord(word) && !slices.Contains(neverSet, word) && !strings.Contains(word, ".") {
			tags = append(tags, word)
		}
	}
	tagSets := append([]string{""}, tags...)
	if len(tags) > 1 {
		tagSets = append(tagSets, strings.Join(tags, ","))
	}
	for _, set := range tagSets {
		if onHost := (target{Tags: set}); onHost.includes(f) {
			choices = append(choices, onHost)
			continue
		}
		taken := map[string]bool{}
		for _, port := range likeliestFirst(ports()) {
			goos, goarch, _ := strings.Cut(port, "/")
			var key string
			if slices.Contains(words, goos) || slices.Contains(words, "unix") {
				key = goos
			}
			if slices.Contains(words, goarch) {
				key += "/" + goarch
			}
			if t := (target{Platform: port, Tags: set}); key != "" && !taken[key] && t.includes(f) {
				choices, taken[key] = append(choices, t), true
			}
		}
	}
	return choices
}

// likeliestFirst prefers the host's system, and then processors whose int is as wide as on most hosts.
func likeliestFirst(ports []string) []string {
	rank := func(port string) (rank int) {
		if !strings.HasPrefix(port, build.Default.GOOS+"/") {
			rank += 2
		}
		if !strings.HasSuffix(port, "/amd64") {
			rank++
		}
		return rank
	}
	return slices.SortedStableFunc(slices.Values(ports), func(a, b string) int { return rank(a) - rank(b) })
}

func isPortWord(word string) bool {
	return slices.ContainsFunc(ports(), func(port string) bool { return slices.Contains(strings.Split(port, "/"), word) })
}

// wordsOf gives what a file's name and build line ask for. What the line only excludes is left out.
func wordsOf(f *source) (words []string) {
	parts := strings.Split(strings.TrimSuffix(strings.TrimSuffix(path.Base(f.path), ".go"), "_test"), "_")
	for i := len(parts) - 1; i > 0 && i >= len(parts)-2 && isPortWord(parts[i]); i-- {
		words = append(words, parts[i])
	}
	var visit func(e constraint.Expr, isNegated bool)
	visit = func(e constraint.Expr, isNegated bool) {
		switch e := e.(type) {
		case *constraint.AndExpr:
			visit(e.X, isNegated)
			visit(e.Y, isNegated)
		case *constraint.OrExpr:
			visit(e.X, isNegated)
			visit(e.Y, isNegated)
		case *constraint.NotExpr:
			visit(e.X, !isNegated)
		case *constraint.TagExpr:
			if !isNegated && !slices.Contains(words, e.Tag) {
				words = append(words, e.Tag)
			}
		}
	}
	for _, line := range buildLines(f) {
		if e, err := constraint.Parse(line.Text); err == nil {
			visit(e, false)
		}
	}
	return words
}

func buildLines(f *source) (lines []*ast.Comment) {
	for _, group := range f.syntax.Comments {
		for _, comment := range group.List {
			if comment.Pos() < f.syntax.Package && (constraint.IsGoBuild(comment.Text) || constraint.IsPlusBuild(comment.Text)) {
				lines = append(lines, comment)
			}
		}
	}
	return lines
}
