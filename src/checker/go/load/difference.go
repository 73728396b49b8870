package load

import (
	"go/ast"
	"slices"
)

// differingHeadings gives the headings that only one of two sets of files has. An altered heading is there twice:
// as it was and as it is. `placeOf` tells where a file is compiled, if headings in different places are to differ.
func (p *Program) differingHeadings(some, others []*source, placeOf func(*source) string) []heading {
	type placed struct {
		heading
		key string
	}
	of := func(files []*source) (all []placed) {
		for _, src := range files {
			place, imports := placeOf(src), p.importsOf(src)
			for _, h := range src.headings() {
				all = append(all, placed{h, place + imports.behind(h.mentions) + h.text})
			}
		}
		return all
	}
	var differing []heading
	for _, h := range inOnlyOne(of(some), of(others), func(h placed) string { return h.key }) {
		differing = append(differing, h.heading)
	}
	return differing
}

// editedIn gives the indices of the declarations whose text another version of the file lacks. Either may be nil.
func editedIn(src, other *source) (indices []int) {
	texts := map[string]int{}
	for _, text := range other.texts().inOrder {
		texts[text]++
	}
	for i, text := range src.texts().inOrder {
		if texts[text]--; texts[text] < 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

// differingImports gives the imports that only one of two versions of a file has.
func differingImports(src, other *source) []*ast.ImportSpec {
	return inOnlyOne(src.importSpecs(), other.importSpecs(), func(spec *ast.ImportSpec) string {
		return spec.Name.String() + spec.Path.Value
	})
}

// inOnlyOne pairs off the items of two lists by their keys, and gives those that are left over.
func inOnlyOne[T any](some, others []T, key func(T) string) []T {
	without := func(items, taken []T) []T {
		counts := map[string]int{}
		for _, item := range taken {
			counts[key(item)]++
		}
		return keep(items, func(item T) bool {
			counts[key(item)]--
			return counts[key(item)] < 0
		})
	}
	return slices.Concat(without(some, others), without(others, some))
}

func (src *source) importSpecs() []*ast.ImportSpec {
	if src == nil {
		return nil
	}
	return src.declarations().file.Imports
}

// declarationTexts is empty for a file that is not there or has a syntax error.
type declarationTexts struct {
	inOrder []string
	byName  map[string]string
}

func (src *source) texts() declarationTexts {
	if src == nil || src.whole().failure != nil {
		return declarationTexts{}
	}
	return src.declarationTexts()
}

func declarationTextsOf(file *ast.File, content string) declarationTexts {
	texts := declarationTexts{byName: map[string]string{}}
	for _, declaration := range declarations(file) {
		text := content[declaration.Pos()-file.FileStart : declaration.End()-file.FileStart]
		texts.inOrder, texts.byName[nameOf(declaration)] = append(texts.inOrder, text), text
	}
	return texts
}
