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
	// isTrial is true for a version that is checked once and dropped.
	isTrial bool

	content          func() ([]byte, error)
	outline          func() outline
	outlineHash      func() digest
	imports          func() []string
	declarations     func() parsed
	whole            func() parsed
	headings         func() []heading
	mentioners       func() map[reference][]*heading
	embodiers        func() map[reference][]*heading
	references       func() map[reference][]int32
	words            func() map[string][]int32
	memberWords      func() map[string][]int32
	isConditional    func() bool
	declarationTexts func() declarationTexts
	compiledOn       Memo[platform, bool]
	usedNames        Memo[*heading, []string]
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
		return s.newSource(path, read)
	})
}

type version struct {
	path    string
	content digest
}

// editedSource is the same object for the same content, so that what was checked in it is not checked again.
func (s *Session) editedSource(path string, content []byte) *source {
	return s.editedSources.Get(version{path, sha256.Sum256(content)}, func() *source { return s.sourceOf(path, content) })
}

func (s *Session) sourceOf(path string, content []byte) *source {
	return s.newSource(path, func() ([]byte, error) { return content, nil })
}

func (s *Session) newSource(path string, content func() ([]byte, error)) *source {
	src := &source{path: path, content: content}
	outlined := sync.OnceValues(func() (outline, parsed) {
		out := outlineOf(src.bytes())
		syntax := s.parse(origin{path, true}, out.text, 0)
		if syntax.failure != nil && syntax.file.Package.IsValid() {
			out = recoverOutline(src.bytes())
			syntax = s.parse(origin{path, true}, out.text, 0)
		}
		return out, syntax
	})
	src.outline = func() outline { out, _ := outlined(); return out }
	src.declarations = func() parsed { _, syntax := outlined(); return syntax }
	src.outlineHash = sync.OnceValue(func() digest { return sha256.Sum256(src.outline().text) })
	src.imports = sync.OnceValue(func() []string { return importPaths(src.declarations().file) })
	src.headings = sync.OnceValue(func() []heading { return headingsOf(src) })
	src.mentioners = sync.OnceValue(func() map[reference][]*heading {
		return byMention(src.headings(), func(h heading) []reference { return h.mentions })
	})
	src.embodiers = sync.OnceValue(func() map[reference][]*heading { return byMention(src.headings(), heading.embodied) })
	src.references = sync.OnceValue(func() map[reference][]int32 { return referencesOf(src.bytes()) })
	src.words = sync.OnceValue(func() map[string][]int32 { return wordsOf(src.bytes()) })
	src.memberWords = sync.OnceValue(func() map[string][]int32 { return memberWordsOf(src.bytes()) })
	src.isConditional = sync.OnceValue(func() bool { return isConditional(path, src.bytes()) })
	src.declarationTexts = sync.OnceValue(func() declarationTexts { return declarationTextsOf(src.whole().file, string(src.bytes())) })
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

func (src *source) isOutlinedIn(file *token.File) bool {
	return int(src.declarations().file.FileStart) == file.Base()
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
