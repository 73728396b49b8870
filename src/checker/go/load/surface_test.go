package load

import (
	"fmt"
	"go/token"
	"go/types"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// The standard library has every shape of declaration, so it shows whether outlines and surfaces lose anything.
func TestImportersSeeWhatTheWholePackageExports(t *testing.T) {
	root := t.TempDir()
	listed, err := exec.Command("go", "list", "-f", "{{if .GoFiles}}{{.Dir}}{{end}}", "std").Output()
	if err != nil {
		t.Fatal(err)
	}
	dirs := strings.Split(strings.TrimSpace(string(listed)), "\n")
	config := Config{Module: dirs[0], Dirs: dirs, Env: map[string]string{"CGO_ENABLED": "0"}}
	p, err := NewSession(root, root, false).Load(config, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	nodes := keep(p.graph.listed, func(n *node) bool { return n.ForTest == "" && n.ID != "unsafe" })
	if len(nodes) < 100 {
		t.Fatalf("only %d packages were listed", len(nodes))
	}
	Parallel(nodes, func(n *node) bool {
		whole := Unit{p, n}
		for _, d := range whole.Decls() {
			if len(d.TypeErrors) > 0 {
				t.Errorf("%s: %v", n.ID, d.TypeErrors[0])
			}
		}
		got, want := exported(p, p.imported(n)), exported(p, whole.Types())
		for _, line := range want {
			if !slices.Contains(got, line) {
				t.Errorf("%s: importers miss %s", n.ID, line)
			}
		}
		return true
	})
}

func exported(p *Program, pkg *types.Package) (lines []string) {
	contracts := keep(pkg.Scope().Names(), func(name string) bool {
		return token.IsExported(name) && types.IsInterface(pkg.Scope().Lookup(name).Type())
	})
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		methods := slices.Collect(types.NewMethodSet(types.NewPointer(object.Type())).Methods())
		methods = keep(methods, func(method *types.Selection) bool { return method.Obj().Exported() })
		line := fmt.Sprint(object, object.Type().Underlying(), methods, p.Declaration(object))
		if constant, ok := object.(*types.Const); ok {
			line += constant.Val().ExactString()
		}
		for _, other := range contracts {
			contract, ok := pkg.Scope().Lookup(other).Type().Underlying().(*types.Interface)
			if _, isType := object.(*types.TypeName); ok && isType {
				line += fmt.Sprint(types.Implements(types.NewPointer(object.Type()), contract))
			}
		}
		lines = append(lines, line)
	}
	return lines
}
