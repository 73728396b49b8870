package load

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A node is one package as `go list` gives it. A package that is compiled again for a test is a node of its own.
type node struct {
	ID             string `json:"ImportPath"`
	Name           string
	Dir            string
	ForTest        string
	GoFiles        []string
	CgoFiles       []string
	InvalidGoFiles []string
	IgnoredGoFiles []string
	SFiles         []string
	Imports        []string
	DepOnly        bool
	ImportMap      map[string]string
	Module         *struct{ Path, GoVersion string }
	Error          *struct{ Pos, Err string }

	// dir and files are as answers hold them.
	dir   string
	files []string
}

// Go checks embed patterns only if EmbedFiles is asked for.
const listedFields = "ImportPath,Name,Dir,ForTest,GoFiles,CgoFiles,InvalidGoFiles,IgnoredGoFiles,SFiles,EmbedFiles,Imports,ImportMap,DepOnly,Module,Error"

// Fixes often import these, so they are listed along with the first import that an edit adds.
var likelyImports = []string{"errors", "fmt", "strconv"}

func (n *node) path() string {
	path, _, _ := strings.Cut(n.ID, " [")
	return path
}

func (n *node) inRepository() bool {
	return n.Dir != "" && !filepath.IsAbs(n.dir) && !slices.Contains(strings.Split(n.dir, "/"), "vendor")
}

// A graph is the packages of one module on one target.
type graph struct {
	session     *Session
	config      Config
	overlayFile string
	listed      []*node

	nodes sync.Map // ID to *node
	added Memo[string, error]
	// dependencies has the IDs of what a package imports, directly or not, outside the standard library.
	dependencies Memo[*node, map[string]bool]
	cgoTypes     Memo[string, cgoOutput]
}

type listing struct {
	graph *graph
	err   error
}

// graphFor lists packages once for all the programs that differ only inside Go files.
func (s *Session) graphFor(config Config) (*graph, error) {
	overlay := config.Overlay
	config.Review, config.Overlay, config.Scope = nil, nil, nil
	for path, content := range overlay {
		if s.altersListing(path, content) {
			config.Overlay = overlay
		}
	}
	key, _ := json.Marshal(config)
	result := s.graphs.Get(string(key), func() listing {
		g := &graph{session: s, config: config}
		return listing{g, g.listModule()}
	})
	return result.graph, result.err
}

// altersListing is true for a file that is added, removed, not Go, changed up to its package clause, or that embeds
// something else.
func (s *Session) altersListing(path string, content []byte) bool {
	onDisk, err := s.diskSource(path).content()
	if err != nil || content == nil || !strings.HasSuffix(path, ".go") {
		return true
	}
	return !bytes.Equal(header(onDisk), header(content)) || importsC(onDisk) != importsC(content) ||
		!slices.EqualFunc(embedLine.FindAll(onDisk, -1), embedLine.FindAll(content, -1), bytes.Equal)
}

var embedLine = regexp.MustCompile(`//go:embed[ \t][^\r\n]*`)

func (g *graph) listModule() (err error) {
	if g.overlayFile, err = g.session.writeOverlay(g.config.Overlay); err != nil {
		return err
	}
	patterns := slices.Clone(g.config.Dirs)
	for i, dir := range patterns {
		patterns[i] = g.session.absolute(dir)
	}
	g.listed, err = g.list(append([]string{"-test", "--"}, patterns...))
	return err
}

// node finds a package, and lists it now if it is an import that an edit has added.
func (g *graph) node(id string) *node {
	if _, ok := g.nodes.Load(id); !ok && isPlainImportPath(id) {
		g.added.Get(id, func() error {
			_, err := g.list(append([]string{"--", id}, likelyImports...))
			return err
		})
	}
	found, _ := g.nodes.Load(id)
	n, _ := found.(*node)
	return n
}

// LacksChecksums is true if a package could not be listed for want of a line in go.sum.
func (p *Program) LacksChecksums() bool {
	return slices.ContainsFunc(p.graph.listed, func(n *node) bool {
		return n.Error != nil && strings.Contains(n.Error.Err, "missing go.sum entry")
	})
}

// isPlainImportPath is false for what `go list` would read as a pattern or a file.
func isPlainImportPath(path string) bool {
	patterns := []string{"", "C", "all", "std", "cmd", "tool", "work"}
	return !slices.Contains(patterns, path) && filepath.IsLocal(path) && !strings.Contains(path, "...") &&
		!strings.HasPrefix(path, ".") && !strings.HasSuffix(path, ".go")
}

func (g *graph) list(arguments []string) ([]*node, error) {
	output, err := g.goList(append([]string{"-deps", "-json=" + listedFields}, arguments...))
	if err != nil {
		return nil, err
	}
	var nodes []*node
	for decoder := json.NewDecoder(bytes.NewReader(output)); ; {
		n := new(node)
		if err := decoder.Decode(n); err == io.EOF {
			return nodes, nil
		} else if err != nil {
			return nil, fmt.Errorf("reading the output of go list: %w", err)
		}
		names := slices.Concat(n.GoFiles, n.CgoFiles)
		if n.Name == "main" && strings.HasSuffix(n.ID, ".test") && !slices.ContainsFunc(names, filepath.IsLocal) {
			continue // The generated main package of a test.
		}
		for _, name := range n.InvalidGoFiles {
			// Go leaves out a file whose header it cannot read. Parsing it shows where the fault is.
			if !slices.Contains(names, name) && (!isTestFile(name) || len(names) == 0) {
				names = append(names, name)
			}
		}
		n.dir = g.session.relative(n.Dir)
		for _, name := range names {
			n.files = append(n.files, filepath.ToSlash(filepath.Join(n.dir, name)))
		}
		g.nodes.LoadOrStore(n.ID, n)
		nodes = append(nodes, n)
	}
}

func (g *graph) goList(arguments []string) ([]byte, error) {
	flags := []string{"list", "-e", "-buildvcs=false", "-pgo=off"}
	if len(g.config.Tags) > 0 {
		flags = append(flags, "-tags="+strings.Join(g.config.Tags, ","))
	}
	if g.overlayFile != "" {
		flags = append(flags, "-overlay="+g.overlayFile)
	}
	command := exec.Command("go", append(flags, arguments...)...)
	command.Dir = g.session.absolute(g.config.Module)
	command.Env = command.Environ()
	for name, value := range g.config.Env {
		command.Env = append(command.Env, name+"="+value)
	}
	output, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return nil, errors.New(strings.TrimSpace(string(exit.Stderr)))
	}
	return output, err
}

// writeOverlay writes the file for Go's -overlay flag. There is none for an empty overlay.
func (s *Session) writeOverlay(overlay map[string][]byte) (string, error) {
	if len(overlay) == 0 {
		return "", nil
	}
	folder, err := os.MkdirTemp(s.scratch, "overlay-")
	if err != nil {
		return "", err
	}
	replace := map[string]string{}
	for i, path := range slices.Sorted(maps.Keys(overlay)) {
		replace[s.absolute(path)] = ""
		if overlay[path] != nil {
			// cgo goes by the name of the stand-in.
			standIn := filepath.Join(folder, fmt.Sprint(i), filepath.Base(path))
			replace[s.absolute(path)] = standIn
			err = errors.Join(err, os.Mkdir(filepath.Dir(standIn), 0o700), os.WriteFile(standIn, overlay[path], 0o600))
		}
	}
	encoded, _ := json.Marshal(map[string]any{"Replace": replace})
	file := filepath.Join(folder, "overlay.json")
	return file, errors.Join(err, os.WriteFile(file, encoded, 0o600))
}
