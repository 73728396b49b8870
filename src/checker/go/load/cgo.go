package load

import (
	"bytes"
	"encoding/json"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
)

// cgoOutput is the file in which cgo declares a package's C names, or the reason why there is none.
type cgoOutput struct {
	declarations *source
	failure      string
}

// runCgo runs cgo on a package of the repository, if the review may.
func (g *graph) runCgo(n *node) cgoOutput {
	if len(n.CgoFiles) == 0 {
		return cgoOutput{}
	}
	if !g.config.RunCgo || !n.inRepository() {
		return cgoOutput{failure: "cgo is not run on this code"}
	}
	return g.cgoTypes.Get(n.Dir, func() cgoOutput {
		output, err := g.goList([]string{"-compiled", "-json=CompiledGoFiles,Error", "--", n.Dir})
		if err != nil {
			return cgoOutput{failure: err.Error()}
		}
		var listed struct {
			CompiledGoFiles []string
			Error           struct{ Err string }
		}
		if err := json.Unmarshal(output, &listed); err != nil {
			return cgoOutput{failure: err.Error()}
		}
		for _, file := range listed.CompiledGoFiles {
			if !filepath.IsAbs(file) {
				continue
			}
			if content, err := os.ReadFile(file); err == nil && bytes.Contains(content, []byte("func _Cgo_ptr(")) {
				return cgoOutput{declarations: g.session.diskSource(file)}
			}
		}
		return cgoOutput{failure: "cgo failed: " + listed.Error.Err}
	})
}

// useCgoDeclarations makes `C.name` resolve to cgo's declarations while the author's own files are checked,
// so that positions stay true. go/types has this switch for its source importer and does not export it.
func useCgoDeclarations(config *types.Config) {
	if field := reflect.ValueOf(config).Elem().FieldByName("go115UsesCgo"); field.IsValid() {
		*(*bool)(field.Addr().UnsafePointer()) = true
		config.FakeImportC = false
	}
}
