// Package loadtest loads small modules for tests, with the real go command.
package loadtest

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"typemend/checker/load"
)

// Files is the texts of files, by their paths in the module example.com/m.
type Files = map[string]string

// A Module is some files on disk.
type Module struct {
	t       *testing.T
	session *load.Session
	// Config has every package under review, on linux/amd64.
	Config load.Config
}

func Write(t *testing.T, files Files) *Module {
	t.Helper()
	root, all := t.TempDir(), Files{"go.mod": "module example.com/m\n\ngo 1.26\n"}
	maps.Copy(all, files)
	var dirs []string
	for name, content := range all {
		if err := os.MkdirAll(filepath.Join(root, path.Dir(name)), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(root, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if strings.HasSuffix(name, ".go") && !slices.Contains(dirs, path.Dir(name)) {
			dirs = append(dirs, path.Dir(name))
		}
	}
	slices.Sort(dirs)
	config := load.Config{Module: ".", Dirs: dirs, Review: dirs, Env: On("linux", "amd64")}
	return &Module{t, load.NewSession(root, t.TempDir(), false), config}
}

// Change writes the files after a change, and limits the review to it. An empty text is a file that is not there.
func Change(t *testing.T, base, changed Files) *Module {
	t.Helper()
	head, scope := maps.Clone(base), &load.Scope{Other: map[string][]byte{}}
	for name, content := range changed {
		if head[name], scope.Other[name] = content, nil; content == "" {
			delete(head, name)
		}
		if before, ok := base[name]; ok {
			scope.Other[name] = []byte(before)
		}
	}
	module := Write(t, head)
	module.Config.Scope = scope
	return module
}

func On(goos, goarch string) map[string]string {
	return map[string]string{"GOOS": goos, "GOARCH": goarch, "CGO_ENABLED": "0"}
}

func (m *Module) Load() *load.Program {
	m.t.Helper()
	return m.load(m.Config, nil)
}

// LoadFurther loads a further target beside the host.
func (m *Module) LoadFurther(host *load.Program, env map[string]string) *load.Program {
	m.t.Helper()
	config := m.Config
	config.Env = env
	return m.load(config, host)
}

func (m *Module) load(config load.Config, host *load.Program) *load.Program {
	m.t.Helper()
	program, err := m.session.Load(config, nil, host)
	if err != nil {
		m.t.Fatal(err)
	}
	return program
}

// Names spells declarations as in `Open` and `File.Close`, sorted and each once.
func Names(decls []*load.Decl) string {
	var names []string
	for _, d := range decls {
		names = append(names, d.Name().Name)
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}
