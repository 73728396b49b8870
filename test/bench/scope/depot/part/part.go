package part

import "example.com/depot/unit"

type Identity struct {
	Serial unit.Count
	Maker  unit.Label
}

func (i Identity) Name() unit.Label { return i.Maker }

type Scale struct {
	Load unit.Grams
}

func (s *Scale) Put(weight unit.Grams) { s.Load += weight }

func (s Scale) Weight() unit.Grams { return s.Load }

type Part struct {
	Identity
	Scale
	Size [unit.Rows]int
}

type Bolt struct {
	Part
}

type Fastener = Bolt

func New() *Fastener { return &Fastener{} }

var Spare = New()
