package load

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"typemend/checker/wire"
)

// Unavailable gives Go's words for each package that could not be loaded: one under review, or a dependency of one.
// It also gives the directories under review that need such a package.
func (p *Program) Unavailable() (messages, dirs []string) {
	for _, n := range p.graph.listed {
		if !n.DepOnly && len(n.files) == 0 && n.Error != nil && !hasNoFiles.MatchString(n.Error.Err) && p.mayBeUnderReview(n) {
			messages, dirs = append(messages, n.ID+": "+n.Error.Err), append(dirs, n.dir)
		}
	}
	lacks := map[*node]bool{}
	var visit func(n *node) bool
	visit = func(n *node) bool {
		if known, seen := lacks[n]; seen {
			return known
		}
		lacks[n] = false
		for _, imported := range p.links().of(n).imports {
			if imported != nil {
				why := p.whyUnavailable(imported, n)
				messages = append(messages, why...)
				lacks[n] = visit(imported) || len(why) > 0 || lacks[n]
			}
		}
		return lacks[n]
	}
	for _, u := range p.Targets() {
		if visit(u.node) {
			dirs = append(dirs, u.Dir())
		}
	}
	for i, message := range messages {
		messages[i] = p.withoutRoot(message)
	}
	slices.Sort(messages)
	return slices.Compact(messages), dirs
}

// mayBeUnderReview is for a directory that was asked for. Go names one that it cannot load by its absolute path.
func (p *Program) mayBeUnderReview(n *node) bool {
	dir := p.relative(cmp.Or(n.Dir, n.ID))
	return slices.Contains(p.review, dir) || !slices.Contains(p.graph.config.Dirs, dir)
}

var hasNoFiles = regexp.MustCompile(`^(build constraints exclude all|no|no non-test) Go files`)

func (p *Program) whyUnavailable(n, importer *node) []string {
	if isUnavailable(n, importer) {
		return []string{n.Error.Err}
	}
	if !n.inRepository() {
		return nil
	}
	for _, file := range n.files {
		if _, err := p.source(file).content(); err != nil {
			return []string{n.dir + ": " + err.Error()}
		}
	}
	return nil
}

// isUnavailable is true for a package of another module that could not be had. That is no mistake in the source.
func isUnavailable(n, importer *node) bool {
	host, _, _ := strings.Cut(n.ID, "/")
	return n.Error != nil && n.Dir == "" && strings.Contains(host, ".") && !isOwn(n, importer)
}

// isOwn is true for an import path inside the importer's module, unless another module was tried for it and failed.
func isOwn(n, importer *node) bool {
	isRequired := n.Error != nil && (strings.Contains(n.Error.Err, "@v") || strings.Contains(n.Error.Err, "go.sum"))
	return importer.Module != nil && strings.HasPrefix(n.ID+"/", importer.Module.Path+"/") && !isRequired
}

var listedPosition = regexp.MustCompile(`([^/\\]+\.go):(\d+):\d+$`)

// listingErrors gives what only the go command objects to, such as an embed pattern that matches nothing.
func (p *Program) listingErrors(n *node) []*Error {
	failure := n.Error
	if failure == nil || strings.Contains(failure.Err, "import cycle") {
		return nil
	}
	at := wire.Span{Path: n.files[0]}
	if match := listedPosition.FindStringSubmatch(failure.Pos); match != nil {
		if i := slices.IndexFunc(n.files, func(file string) bool { return strings.HasSuffix("/"+file, "/"+match[1]) }); i >= 0 {
			at.Path = n.files[i]
			line, _ := strconv.Atoi(match[2])
			at.Start = p.listedLineStart(at.Path, line)
			at.End = at.Start
		}
	}
	return []*Error{{Code: "Package", At: at, Message: p.withoutRoot(failure.Err)}}
}

func (p *Program) withoutRoot(message string) string {
	return strings.ReplaceAll(strings.ReplaceAll(message, p.Root+"/", ""), p.Root, ".")
}
