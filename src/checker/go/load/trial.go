package load

import (
	"maps"
	"slices"

	"typemend/checker/wire"
)

// An Edit replaces a span. A trial's edits are sorted by path and position, and do not overlap.
type Edit struct {
	wire.Span
	Text string
}

// An Outcome says what edits do to a program's errors.
type Outcome struct {
	Gone []*Error   `json:"gone"`
	Come []NewError `json:"come"`
	// DiffersOn tells for each further target whether the edits can do something else there.
	DiffersOn []bool `json:"differsOn"`
}

// A NewError is placed in the files as they were before the edits.
type NewError struct {
	wire.Note
	// WasHidden is true if an earlier error kept the compiler from checking this code, and no edit touched it.
	WasHidden bool `json:"wasHidden"`
}

// Try checks the program with edits in memory, and no more of it than they can affect.
// If they are final, what is checked is kept for the program that is about to be loaded with them.
func (p *Program) Try(edits []Edit, final bool, further []Target) Outcome {
	p.trials <- struct{}{}
	defer func() { <-p.trials }()
	byPath := map[string][]Edit{}
	for _, edit := range edits {
		byPath[edit.Path] = append(byPath[edit.Path], edit)
	}
	edited, others := p.withEdits(byPath, final), map[string]*source{}
	for path := range byPath {
		others[path] = p.source(path)
	}
	change := edited.affectedBy(others, Scope{})
	extents := change.extentsIn(edited.Targets())
	for i := range extents {
		extents[i].addEdited(byPath)
	}
	parent := p
	if final {
		edited.checked = p.checked
	} else if len(change.symbols) == 0 {
		edited.declaresAs, parent = p, p.withEdits(nil, false)
		parent.declaresAs, parent.links = p, p.links
	}
	before, after := parent.errorsIn(parent.counterparts(extents, byPath)), edited.errorsIn(extents)

	type place struct {
		code string
		at   wire.Span
	}
	placeOf := func(err *Error, at wire.Span) place {
		if err.Code == "Package" {
			at = wire.Span{Path: at.Path} // Its position does not follow edits.
		}
		return place{err.Code, at}
	}
	standing := map[place]int{}
	for _, err := range before {
		standing[placeOf(err, err.At)]++
	}
	outcome := Outcome{DiffersOn: edited.differsOn(further, change, extents)}
	for _, err := range after {
		at, isEdited := original(err.At, byPath[err.At.Path])
		if standing[placeOf(err, at)] > 0 {
			standing[placeOf(err, at)]--
			continue
		}
		// An expression that had an error and has another now was not repaired, wherever the edit is.
		isRepeat := slices.ContainsFunc(before, func(old *Error) bool { return at.Contains(old.At) })
		isHidden := !isEdited && !isRepeat && p.wasHidden(err.Code, at, before)
		outcome.Come = append(outcome.Come, NewError{wire.Note{At: at, Message: err.Message}, isHidden})
	}
	for _, err := range before {
		if standing[placeOf(err, err.At)] > 0 {
			outcome.Gone = append(outcome.Gone, err)
		}
	}
	return outcome
}

// addEdited adds even a declaration that its edits leave as it was, or its errors would seem to be gone.
func (e *extent) addEdited(byPath map[string][]Edit) {
	for _, path := range e.files {
		growth := 0
		for _, edit := range byPath[path] {
			start := edit.Start + growth
			e.sites = append(e.sites, e.unit.sitesWithin(wire.Span{Path: path, Start: start, End: start + len(edit.Text)})...)
			growth += len(edit.Text) - (edit.End - edit.Start)
		}
	}
	e.tidy()
}

// counterparts gives the declarations that became these through the edits, and those that the edits removed.
func (p *Program) counterparts(edited []extent, byPath map[string][]Edit) (extents []extent) {
	for _, e := range edited {
		u := Unit{p, e.unit.node}
		own := extent{unit: u, files: e.files}
		for _, s := range e.sites {
			if edits := byPath[s.path]; edits == nil {
				own.sites = append(own.sites, site{u, s.path, s.index})
			} else {
				at, _ := original(e.unit.program.SpanOf(s.node()), edits)
				own.sites = append(own.sites, u.sitesWithin(at)...)
			}
		}
		for _, path := range e.files {
			for _, edit := range byPath[path] {
				own.sites = append(own.sites, u.sitesWithin(edit.Span)...)
			}
		}
		own.tidy()
		extents = append(extents, own)
	}
	return extents
}

func (p *Program) withEdits(byPath map[string][]Edit, final bool) *Program {
	edited := &Program{Session: p.Session, Sizes: p.Sizes, graph: p.graph, review: p.review, overlay: maps.Clone(p.overlay)}
	edited.checked, edited.inherited, edited.parent, edited.edits = new(results), p.checked, p, byPath
	for path, edits := range byPath {
		content, copied := p.source(path).bytes(), 0
		var text []byte
		for _, edit := range edits {
			text = append(append(text, content[copied:edit.Start]...), edit.Text...)
			copied = edit.End
		}
		if text = append(text, content[copied:]...); final {
			edited.overlay[path] = p.editedSource(path, text)
		} else {
			edited.overlay[path] = p.sourceOf(path, text)
			edited.overlay[path].isTrial = true
		}
	}
	edited.init()
	return edited
}

// moved maps a span that the edits leave alone into the edited file.
func moved(at wire.Span, edits []Edit) wire.Span {
	shift := 0
	for _, edit := range edits {
		if edit.End <= at.Start {
			shift += len(edit.Text) - (edit.End - edit.Start)
		}
	}
	return wire.Span{Path: at.Path, Start: at.Start + shift, End: at.End + shift}
}

// original maps a span of an edited file back. It also tells whether the span has new text in it, or lost some.
func original(at wire.Span, edits []Edit) (wire.Span, bool) {
	back, edited, growth := at, false, 0
	for _, edit := range edits {
		start := edit.Start + growth
		end := start + len(edit.Text)
		growth += len(edit.Text) - (edit.End - edit.Start)
		edited = edited || (start < max(at.End, at.Start+1) && at.Start < max(end, start+1))
		if at.Start >= end {
			back.Start = at.Start - growth
		} else if at.Start >= start {
			back.Start = edit.Start
		}
		if at.End > end {
			back.End = at.End - growth
		} else if at.End > start {
			back.End = edit.End
		}
	}
	back.End = max(back.Start, back.End)
	return back, edited
}
