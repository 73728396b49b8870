// This program plans the recall benchmark: which packages of the installed Go to copy, and how to break them.
// It judges each mutant by syntax and types alone, and shares no code with the checker that is measured.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"math/rand/v2"
	"os"
	"slices"
)

type plan struct {
	Files   []file   `json:"files"`
	Mutants []mutant `json:"mutants"`
	Lines   int      `json:"lines"`
}

// A file is copied from Source to Path, with edits that point its imports at the other copies.
type file struct {
	Source string `json:"source"`
	Path   string `json:"path"`
	Edits  []edit `json:"edits"`
}

type edit struct {
	Path  string `json:"path"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	Text  string `json:"text"`
}

// A mutant is one mistake in one function. Its edits keep every line where it was.
type mutant struct {
	Kind     string `json:"kind"`
	Function string `json:"function"`
	// Sites are the functions in which a finding counts.
	Sites []site `json:"sites"`
	Edits []edit `json:"edits"`
	// Excuse is why the rules may stay silent. They must report a mutant that has none.
	Excuse string `json:"excuse"`
}

type site struct {
	Path      string `json:"path"`
	FirstLine int    `json:"firstLine"`
	LastLine  int    `json:"lastLine"`
}

// A fix that changes a signature is verified against every importer, so those mutants stay out of packages with many.
const mostLinesAffected = 20_000

func main() {
	seed := flag.Uint64("seed", 1, "chooses the packages and the mutants")
	lines := flag.Int("lines", 300_000, "about how many lines to copy")
	perPackage := flag.Int("per-package", 20, "the most mutants of one kind in one package")
	flag.Parse()
	random := rand.New(rand.NewPCG(*seed, 0))

	packages, err := loadInstalledGo()
	if err != nil {
		log.Fatal(err)
	}
	guards := guardMutants(packages)
	random.Shuffle(len(packages), func(i, j int) { packages[i], packages[j] = packages[j], packages[i] })
	// Nil guards are rare, so the packages that have them come first.
	slices.SortStableFunc(packages, func(a, b *pkg) int { return min(len(guards[b]), 1) - min(len(guards[a]), 1) })

	var out plan
	copied := choosePackages(packages, *lines)
	for _, p := range copied {
		out.Lines += p.lines
		out.Files = append(out.Files, p.copies()...)
		out.Mutants = append(out.Mutants, guards[p]...)
		if linesAffected(p, copied) <= mostLinesAffected {
			out.Mutants = slices.Concat(out.Mutants, helperMutants(p, guards[p], random, *perPackage), receiverMutants(p, random, *perPackage))
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(out); err != nil {
		log.Fatal(err)
	}
}

// choosePackages takes packages in order, each with the private ones that it needs, as long as they fit.
func choosePackages(packages []*pkg, budget int) []*pkg {
	var chosen []*pkg
	for _, wanted := range packages {
		needed := slices.DeleteFunc(wanted.withPrivateImports(), func(p *pkg) bool { return slices.Contains(chosen, p) })
		if lines := linesOf(needed); wanted.canBeCopied() && lines <= min(budget, mostLines) {
			chosen, budget = append(chosen, needed...), budget-lines
		}
	}
	return chosen
}

func linesAffected(changed *pkg, copied []*pkg) int {
	return linesOf(slices.DeleteFunc(slices.Clone(copied), func(p *pkg) bool { return !slices.Contains(p.withPrivateImports(), changed) }))
}

func linesOf(packages []*pkg) (lines int) {
	for _, p := range packages {
		lines += p.lines
	}
	return lines
}
