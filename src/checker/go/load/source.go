package load

import (
	"crypto/sha256"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"strconv"
	"sync"
)

type digest = [sha256.Size]byte

// A source is one version of a Go file. Each form of it is made when first needed.
type source struct {
	path string
	// version tells an edited file from the one on disk, which has the zero version.
	version digest

	content      func() ([]byte, error)
	outline      func() outline
	outlineHash  func() digest
	imports      func() []string
	declarations func() parsed
	whole        func() parsed
}

type parsed struct {
	file *ast.File
	// failure is the first syntax error. The later ones mostly follow from it.
	failure *scanner.Error
}

func (s *Session) diskSource(path string) *source {
	return s.diskSources.Get(path, func() *source {
		read := func() ([]byte, error) { return s.read(path) }
		if !filepath.IsAbs(path) {
			// The repository's files are kept, so that a save during the review cannot shift positions.
			read = sync.OnceValues(read)
		}
		return s.newSource(path, digest{}, read)
	})
}

func (s *Session) editedSource(path string, content []byte) *source {
	return s.newSource(path, sha256.Sum256(content), func() ([]byte, error) { return content, nil })
}

func (s *Session) newSource(path string, version digest, content func() ([]byte, error)) *source {
	src := &source{path: path, version: version, content: content}
	src.outline = sync.OnceValue(func() outline { return outlineOf(src.bytes()) })
	src.outlineHash = sync.OnceValue(func() digest { return sha256.Sum256(src.outline().text) })
	src.imports = sync.OnceValue(func() []string {
		file, _ := parser.ParseFile(token.NewFileSet(), path, src.bytes(), parser.ImportsOnly|parser.SkipObjectResolution)
		return importPaths(file)
	})
	src.declarations = sync.OnceValue(func() parsed {
		return s.parse(origin{path, true}, src.outline().text, 0)
	})
	src.whole = sync.OnceValue(func() parsed {
		text, err := content()
		result := s.parse(origin{path, false}, text, parser.ParseComments)
		if err != nil {
			result.failure = &scanner.Error{Msg: err.Error()}
		}
		return result
	})
	return src
}

// bytes is empty for a file that cannot be read. Parsing it whole reports the cause.
func (src *source) bytes() []byte {
	content, err := src.content()
	if err != nil {
		return []byte{}
	}
	return content
}

func (s *Session) read(path string) ([]byte, error) {
	if s.confined && !filepath.IsAbs(path) {
		if real, err := filepath.EvalSymlinks(s.absolute(path)); err == nil && filepath.IsAbs(s.relative(real)) {
			return nil, errors.New("a link leads here from the repository, and links that leave it are not followed")
		}
	}
	return os.ReadFile(s.absolute(path))
}

func (s *Session) parse(from origin, text []byte, mode parser.Mode) parsed {
	if text == nil {
		text = []byte{} // The parser would open the file itself.
	}
	file, err := parser.ParseFile(s.Fset, from.path, text, mode|parser.SkipObjectResolution)
	s.origins.Store(s.Fset.File(file.FileStart), from)
	result := parsed{file: file}
	var failures scanner.ErrorList
	errors.As(err, &failures)
	for _, failure := range failures {
		if result.failure == nil || failure.Pos.Offset < result.failure.Pos.Offset {
			result.failure = failure
		}
	}
	return result
}

func importPaths(file *ast.File) []string {
	var paths []string
	for _, spec := range file.Imports {
		paths = append(paths, ImportPath(spec))
	}
	return paths
}

func ImportPath(spec *ast.ImportSpec) string {
	path, _ := strconv.Unquote(spec.Path.Value)
	return path
}
