package workspace

import (
	"fmt"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Choice is the targets that a repository builds, beside those that are checked anyway.
type Choice struct {
	Known, Candidates []*Target
	// Changed is the files that the change touched. It is nil if everything is under review.
	Changed []string
}

// Chosen is what is left of the candidates.
type Chosen struct {
	Targets []*Target `json:"targets"`
	// Compiled is the changed files that one of them compiles.
	Compiled []string `json:"compiled"`
}

// Distinguish keeps, of each candidate, the directories that compile differently there than on every target before it:
// with another word size, with other files of their own or of the repository's packages that they import, or against
// another system's API. A release has dozens of targets, each target costs a load, and most packages tell few apart.
func (w *Workspace) Distinguish(choice Choice) (chosen Chosen) {
	s := &signer{Workspace: w, changed: choice.Changed, named: map[string]*Directory{}, contents: map[string][]byte{}}
	byDir := map[string]*Directory{}
	for _, d := range w.Directories {
		byDir[d.Dir], s.named[d.ImportPath] = d, d
	}
	seen := map[string]bool{}
	for i, target := range slices.Concat(choice.Known, choice.Candidates) {
		s.target, s.selected = target, map[*Directory][]string{}
		narrowed := *target
		narrowed.Dirs = slices.DeleteFunc(slices.Clone(target.Dirs), func(dir string) bool {
			d := byDir[dir]
			if d == nil || len(s.filesOf(d)) == 0 {
				return true
			}
			signature := s.signatureOf(d)
			wasSeen := seen[signature]
			seen[signature] = true
			return wasSeen
		})
		if i >= len(choice.Known) && len(narrowed.Dirs) > 0 {
			chosen.Targets = append(chosen.Targets, &narrowed)
			for _, file := range choice.Changed {
				if dir := path.Dir(file); slices.Contains(narrowed.Dirs, dir) && slices.Contains(s.filesOf(byDir[dir]), path.Base(file)) {
					chosen.Compiled = append(chosen.Compiled, file)
				}
			}
		}
	}
	return chosen
}

// A signer says what a directory's type-check depends on, for one target at a time.
type signer struct {
	*Workspace
	changed  []string
	named    map[string]*Directory
	contents map[string][]byte

	target   *Target
	selected map[*Directory][]string
}

func (s *signer) signatureOf(d *Directory) string {
	var imports []string
	system := ""
	for _, name := range s.filesOf(d) {
		imports = append(imports, d.fileImports[name]...)
		isReviewed := s.changed == nil || slices.Contains(s.changed, path.Join(d.Dir, name))
		if isReviewed && slices.ContainsFunc(d.fileImports[name], isSystemAPI) {
			system = s.target.GOOS + "/" + s.target.GOARCH
		}
	}
	slices.Sort(imports)
	var imported [][]string
	for _, importPath := range slices.Compact(imports) {
		if other := s.named[importPath]; other != nil {
			imported = append(imported, slices.DeleteFunc(slices.Clone(s.filesOf(other)), isTestFile))
		}
	}
	return fmt.Sprintf("%q %d %s %q %q", d.Dir, wordSize(s.target.GOARCH), system, s.filesOf(d), imported)
}

// filesOf gives the files that the target compiles, tests included.
func (s *signer) filesOf(d *Directory) []string {
	files, ok := s.selected[d]
	if !ok {
		files = slices.DeleteFunc(slices.Clone(d.files), func(name string) bool {
			needsCgo := slices.Contains(d.fileImports[name], "C")
			return (needsCgo && !s.target.Cgo) || !s.target.includes(name, s.content(path.Join(d.Dir, name)))
		})
		s.selected[d] = files
	}
	return files
}

func (s *signer) content(name string) []byte {
	if _, ok := s.contents[name]; !ok {
		s.contents[name], _ = os.ReadFile(filepath.Join(s.root, name))
	}
	return s.contents[name]
}

func isSystemAPI(importPath string) bool {
	return importPath == "syscall" || importPath == "log/syslog" || strings.HasPrefix(importPath, "golang.org/x/sys/")
}

func isTestFile(name string) bool { return strings.HasSuffix(name, "_test.go") }

func wordSize(goarch string) int64 {
	if sizes := types.SizesFor("gc", goarch); sizes != nil {
		return sizes.Sizeof(types.Typ[types.Int])
	}
	return 0
}
