package load

import (
	"path"
	"strings"
)

// ExcludedMentioning gives the files of a package that this target does not compile, and in which a name stands.
func (u Unit) ExcludedMentioning(name string) (files []string) {
	for _, base := range u.node.IgnoredGoFiles {
		file := path.Join(u.node.dir, base)
		source := u.program.source(file)
		if (!u.InRepository() && isTestFile(file)) || source.words()[name] == nil {
			continue
		}
		// A generator that lies beside the package is a program of its own.
		if strings.TrimSuffix(source.declarations().file.Name.Name, "_test") == u.node.Name {
			files = append(files, file)
		}
	}
	return files
}
