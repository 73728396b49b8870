package workspace

import (
	"bytes"
	"go/build"
	"go/build/constraint"
	"go/version"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Target is a build configuration, with the directories that have a file for it.
type Target struct {
	GOOS   string   `json:"goos"`
	GOARCH string   `json:"goarch"`
	Cgo    bool     `json:"cgo"`
	Tags   []string `json:"tags"`
	Dirs   []string `json:"dirs"`
}

// Coverage says how the files of some directories get compiled.
type Coverage struct {
	// Host is the target of the machine. Extra is those needed for the files that it leaves out.
	Host  Target    `json:"host"`
	Extra []*Target `json:"extra"`
	// Covered counts the files that have a target. Uncovered is the others.
	Covered   int      `json:"covered"`
	Uncovered []string `json:"uncovered"`
}

// The ports of Go, the likeliest first.
var platforms = strings.Fields(`
	linux/amd64 windows/amd64 darwin/arm64 freebsd/amd64 linux/arm64 linux/386 linux/arm darwin/amd64 windows/arm64
	windows/386 openbsd/amd64 netbsd/amd64 dragonfly/amd64 solaris/amd64 illumos/amd64 aix/ppc64 plan9/amd64 js/wasm
	wasip1/wasm android/arm64 ios/arm64 linux/riscv64 linux/ppc64le linux/ppc64 linux/s390x linux/loong64 linux/mips
	linux/mipsle linux/mips64 linux/mips64le android/amd64 android/386 android/arm ios/amd64 freebsd/386 freebsd/arm
	freebsd/arm64 freebsd/riscv64 netbsd/386 netbsd/arm netbsd/arm64 openbsd/386 openbsd/arm openbsd/arm64
	openbsd/ppc64 openbsd/riscv64 plan9/386 plan9/arm`)

// These cannot be set with -tags, or mark files that are never meant to be built.
var fixedTags = strings.Fields(`
	ignore none tools unix cgo gc gccgo hurd nacl zos amd64p32 armbe arm64be mips64p32 mips64p32le ppc riscv s390 sparc sparc64`)

// The release tags of the project's Go, which may be older than the one that built the checker.
var releaseTags = slices.DeleteFunc(slices.Clone(build.Default.ReleaseTags), func(tag string) bool {
	project := version.Lang(os.Getenv("TYPEMEND_GO_VERSION"))
	return project != "" && version.Compare(tag, project) > 0
})

// A build line with more tags than this is tried with the first ones only.
const maxTagsTried = 6

// Cover finds a target for each file that the host, with these tags, leaves out.
func (w *Workspace) Cover(dirs, tags []string) Coverage {
	coverage := Coverage{Host: Target{GOOS: build.Default.GOOS, GOARCH: build.Default.GOARCH, Cgo: true, Tags: tags, Dirs: dirs}}
	wanted := map[string]bool{}
	for _, dir := range dirs {
		wanted[dir] = true
	}
	for _, d := range w.Directories {
		if !wanted[d.Dir] {
			continue
		}
		files := make([]file, len(d.files))
		for i, name := range d.files {
			content, _ := os.ReadFile(filepath.Join(w.root, d.Dir, name))
			files[i] = file{name, content}
		}
		for _, f := range files {
			coverage.add(d.Dir, f, files)
		}
	}
	return coverage
}

func (c *Coverage) add(dir string, f file, siblings []file) {
	name, content := f.name, f.content
	if c.Host.includes(name, content) {
		c.Covered++
		return
	}
	candidates := slices.DeleteFunc(c.Host.variants(askedFor(name, content)), func(t *Target) bool {
		return !t.includes(name, content) || (len(t.Tags) > len(c.Host.Tags) && isKeptOut(f, t, siblings))
	})
	if len(candidates) == 0 {
		c.Uncovered = append(c.Uncovered, path.Join(dir, name))
		return
	}
	c.Covered++
	// Each target costs a load of its own, so one that is already needed is best.
	at := slices.IndexFunc(c.Extra, func(t *Target) bool { return slices.Contains(t.Dirs, dir) && slices.ContainsFunc(candidates, t.equals) })
	if at < 0 {
		at = slices.IndexFunc(c.Extra, func(t *Target) bool { return slices.ContainsFunc(candidates, t.equals) })
	}
	if at < 0 {
		at, c.Extra = len(c.Extra), append(c.Extra, candidates[0])
	}
	if !slices.Contains(c.Extra[at].Dirs, dir) {
		c.Extra[at].Dirs = append(c.Extra[at].Dirs, dir)
	}
}

func (t *Target) equals(other *Target) bool {
	return t.GOOS == other.GOOS && t.GOARCH == other.GOARCH && t.Cgo == other.Cgo && slices.Equal(t.Tags, other.Tags)
}

func (t *Target) includes(name string, content []byte) bool {
	context := build.Default
	context.GOOS, context.GOARCH, context.CgoEnabled, context.BuildTags = t.GOOS, t.GOARCH, t.Cgo, t.Tags
	context.ReleaseTags = releaseTags
	context.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }
	matches, err := context.MatchFile("", name)
	return matches || err != nil // A malformed build line is for the go command to report.
}

// variants gives the targets that differ from this one only by what a file asks for, the nearest first.
func (t *Target) variants(asked []string) (variants []*Target) {
	custom := slices.DeleteFunc(slices.Clone(asked), func(tag string) bool {
		return isPlatformWord(tag) || slices.Contains(fixedTags, tag) || strings.Contains(tag, ".")
	})
	custom = custom[:min(len(custom), maxTagsTried)]
	for subset := range 1 << len(custom) {
		tags := slices.Clone(t.Tags)
		for i, tag := range custom {
			if subset>>i&1 == 1 {
				tags = append(tags, tag)
			}
		}
		for i, platform := range append([]string{t.GOOS + "/" + t.GOARCH}, platforms...) {
			goos, goarch, _ := strings.Cut(platform, "/")
			isAsked := slices.Contains(asked, goos) || slices.Contains(asked, goarch) || (goos != t.GOOS && slices.Contains(asked, "unix"))
			if isAsked || (i == 0 && subset != 0) {
				variants = append(variants, &Target{GOOS: goos, GOARCH: goarch, Cgo: true, Tags: tags})
				if i != 0 {
					variants = append(variants, &Target{GOOS: goos, GOARCH: goarch, Tags: tags})
				}
			}
		}
	}
	return variants
}

func isPlatformWord(word string) bool {
	return slices.ContainsFunc(platforms, func(platform string) bool { return slices.Contains(strings.Split(platform, "/"), word) })
}

// askedFor gives the words of a file's name and build line, without those that the line only excludes.
func askedFor(name string, content []byte) []string {
	words := strings.Split(strings.TrimSuffix(strings.TrimSuffix(name, ".go"), "_test"), "_")[1:]
	asked := slices.DeleteFunc(words[max(0, len(words)-2):], func(word string) bool { return !isPlatformWord(word) })
	var visit func(e constraint.Expr, positive bool)
	visit = func(e constraint.Expr, positive bool) {
		switch e := e.(type) {
		case *constraint.TagExpr:
			if positive && !slices.Contains(asked, e.Tag) {
				asked = append(asked, e.Tag)
			}
		case *constraint.NotExpr:
			visit(e.X, !positive)
		case *constraint.AndExpr:
			visit(e.X, positive)
			visit(e.Y, positive)
		case *constraint.OrExpr:
			visit(e.X, positive)
			visit(e.Y, positive)
		}
	}
	for line := range strings.Lines(strings.TrimPrefix(string(content), "\uFEFF")) {
		if strings.HasPrefix(line, "package ") {
			break
		}
		if e, err := constraint.Parse(strings.TrimSpace(line)); err == nil {
			visit(e, true)
		}
	}
	return asked
}
