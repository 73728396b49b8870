package load

import (
	"go/ast"
	"go/token"
	"path/filepath"
	"runtime"
	"sync"
)

// A Session holds what the programs of one review share.
type Session struct {
	Root string
	Fset *token.FileSet

	scratch  string
	confined bool
	// Each has a slot for every core. A trial can hold a second copy of a package, so no more run at once.
	cores, trials chan struct{}

	diskSources   Memo[string, *source]
	editedSources Memo[version, *source]
	graphs        Memo[string, listing]
	listings      Memo[*graph, *directories]
	surfaces      Memo[string, []*ast.File]
	origins       sync.Map // *token.File to origin
}

// An origin says which text a token.File was parsed from.
type origin struct {
	path      string
	isOutline bool
}

// NewSession starts a session on the checkout at root. If it is confined, links that leave it are not followed.
func NewSession(root, scratch string, confined bool) *Session {
	return &Session{
		Root:     root,
		Fset:     token.NewFileSet(),
		scratch:  scratch,
		confined: confined,
		trials:   make(chan struct{}, runtime.GOMAXPROCS(0)),
		cores:    make(chan struct{}, runtime.GOMAXPROCS(0)),
	}
}

// OnCore runs work that waits for nothing else, no more at once than there are cores. That bounds memory.
func (s *Session) OnCore(work func()) {
	s.cores <- struct{}{}
	defer func() { <-s.cores }()
	work()
}

func (s *Session) absolute(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.Root, path)
}

// relative gives a path as answers hold it: relative to the root, or absolute if it is outside.
func (s *Session) relative(path string) string {
	if inside, err := filepath.Rel(s.Root, path); err == nil && filepath.IsLocal(inside) {
		return filepath.ToSlash(inside)
	}
	return path
}
