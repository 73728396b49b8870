package load

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"typemend/checker/model"
)

// changedNames is the identifiers whose meaning in one package may have changed.
type changedNames struct {
	// all has, for each, the files with a declaration of it that was altered or depends on one that was.
	all     map[string][]string
	aliases map[string]bool
}

// anywhere is the file of a name that came or went, so that any mention of it may now mean something else.
const anywhere = ""

// add tells whether the name is new among them.
func (c *changedNames) add(name, file string) bool {
	files, isKnown := c.all[name]
	if name == "_" || name == "init" || slices.Contains(files, file) {
		return false
	}
	c.all[name] = append(files, file)
	return !isKnown
}

func (c *changedNames) addExported(from changedNames) {
	for name, files := range from.all {
		if token.IsExported(name) {
			for _, file := range files {
				c.add(name, file)
			}
		}
	}
}

func (c *changedNames) addHeadings(d difference, file string) {
	balance := map[[2]string]int{}
	for i, h := range slices.Concat(d.added, d.removed) {
		isLost := i >= len(d.added)
		for _, name := range h.names {
			c.add(name, file)
			if isLost {
				balance[[2]string{h.receiver, name}]--
			} else {
				balance[[2]string{h.receiver, name}]++
			}
		}
		c.aliases[h.names[0]] = c.aliases[h.names[0]] || h.isAlias
		// An interface of the repository mentions the method's name, but a library's is out of sight.
		if h.receiver != "" && token.IsExported(h.names[0]) && (isLost || isCalledByEncoder(h.names[0])) {
			c.add(h.receiver, anywhere)
		}
	}
	for declared, count := range balance {
		if count != 0 {
			c.add(declared[1], anywhere)
		}
	}
}

// mayAffect is false for a sound declaration in which each of the names stands for a namesake that did not change.
func (c *changedNames) mayAffect(d *Decl) bool {
	if len(d.TypeErrors) > 0 {
		return true
	}
	for node := range ast.Preorder(d.Node) {
		name, ok := node.(*ast.Ident)
		if !ok || c.all[name.Name] == nil {
			continue
		}
		files, object := c.all[name.Name], d.Info.Uses[name]
		if object == nil {
			object = d.Info.Defs[name]
		}
		if object == nil || slices.Contains(files, anywhere) || isInterfaceMethod(object) {
			return true
		}
		if at := d.Unit.program.Declaration(object); at == nil || slices.Contains(files, at.Path) {
			return true
		}
	}
	return false
}

func isInterfaceMethod(object types.Object) bool {
	method, ok := object.(*types.Func)
	return ok && method.Signature().Recv() != nil && types.IsInterface(method.Signature().Recv().Type())
}

func isCalledByEncoder(method string) bool {
	return slices.ContainsFunc(model.Encoders, func(encoder *model.Encoder) bool { return slices.Contains(encoder.Methods, method) })
}

func (c *changedNames) addMentioning(src *source, qualifier string) {
	c.addHeadings(difference{removed: src.mentioners()[qualifier]}, src.path)
}

func (c *changedNames) addAll(u Unit) {
	for _, file := range u.node.files {
		for _, h := range u.program.source(file).headings() {
			for _, name := range h.names {
				c.add(name, anywhere)
			}
		}
	}
}

// addQualifiers adds the names of the imports that changed from outside. It is false if one is a dot import.
func (c *changedNames) addQualifiers(u Unit, modules []string) bool {
	p := u.program
	isChanged := func(n *node) bool {
		// A package that is gone has no directory, and one that lost its last file has none of its own.
		isGone := len(n.files) == 0 && n.ID != "unsafe"
		if n.inRepository() {
			return isGone || (n.Module != nil && slices.Contains(modules, n.Module.Path))
		}
		return isGone || (len(modules) > 0 && p.dependsOnModule(n, modules))
	}
	for written, imported := range p.links().of(u.node).imports {
		if imported != nil && !isChanged(imported) {
			continue
		}
		for _, file := range u.node.files {
			for _, spec := range p.source(file).importSpecs() {
				if qualifier := p.qualifierOf(u.node, spec); ImportPath(spec) == written && qualifier == "." {
					return false
				} else if ImportPath(spec) == written {
					c.add(qualifier, anywhere)
				}
			}
		}
	}
	return true
}

// close adds the names whose headings mention a changed one: `x := f()` depends on a type that it does not mention.
func (c *changedNames) close(u Unit) {
	if len(c.all) == 0 {
		return
	}
	users := Parallel(u.node.files, func(file string) map[string][]heading { return u.program.source(file).mentioners() })
	for waiting := slices.Collect(maps.Keys(c.all)); len(waiting) > 0; waiting = waiting[1:] {
		for i, file := range u.node.files {
			for _, h := range users[i][waiting[0]] {
				// Another type behind an alias makes it another method.
				if h.receiver != "" && c.aliases[waiting[0]] && c.add(h.receiver, anywhere) {
					waiting = append(waiting, h.receiver)
				}
				for _, name := range h.names {
					if c.add(name, file) {
						waiting = append(waiting, name)
					}
				}
			}
		}
	}
}

// dependsOnModule is true for a package that is in one of the modules, or imports one that is.
func (p *Program) dependsOnModule(n *node, modules []string) bool {
	return p.inChangedModule.Get(n, func() bool {
		if n.Module == nil {
			return false
		}
		for _, imported := range p.links().of(n).imports {
			if imported != nil && p.dependsOnModule(imported, modules) {
				return true
			}
		}
		return slices.Contains(modules, n.Module.Path)
	})
}
