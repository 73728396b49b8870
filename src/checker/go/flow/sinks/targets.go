package sinks

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// A BadTarget is a value that a decoder cannot fill in.
type BadTarget struct {
	Arrival
	// IsNil is set for a variable that is still nil, which is no better than one that is no pointer.
	IsNil bool `json:"isNil"`
}

func (a *Analysis) BadTargets() []BadTarget {
	a.decodersOnly = true
	var found []BadTarget
	a.program.Each(a.program.Roots(), func(fn *ssa.Function) {
		for from := range sourcesIn(fn) {
			if target, ok := a.badTarget(from); ok {
				found = append(found, target)
			}
		}
		for _, instruction := range ssautil.Instructions[ssa.Instruction](fn) {
			if call, ok := instruction.(ssa.CallInstruction); ok {
				found = append(found, a.emptyTargets(call)...)
			}
		}
	})
	return found
}

func (a *Analysis) badTarget(from source) (BadTarget, bool) {
	t := from.value.Type()
	_, isZero := from.value.(*ssa.Const)
	wrapper, isWrapper := from.at.(*ssa.MakeInterface)
	if (ssautil.IsPointer(t) || types.IsInterface(t)) && !isZero || isWrapper && !ssautil.IsEmptyInterface(wrapper.Type()) {
		return BadTarget{}, false
	}
	// A function that returns any gives different types to different callers, so its results are not followed.
	way := a.plainFlow(from, false)
	// What is encoded on one path and decoded on another is a matter of the wrapper's other arguments.
	if slices.ContainsFunc(way.handoffs, func(to handoff) bool { return to.sink.encoder != nil && !to.sink.encoder.Prints }) {
		return BadTarget{}, false
	}
	for _, to := range way.handoffs {
		if to.sink.decoder != nil && !takes(to.sink.decoder, t) && !a.expectsFailure(to.call) {
			arrival, ok := a.arrival(from, way, to)
			return BadTarget{Arrival: arrival, IsNil: ssautil.IsPointer(t)}, ok && (!ssautil.IsPointer(t) || arrival.Value.Variable != "")
		}
	}
	return BadTarget{}, false
}

// emptyTargets finds `var v any` given to a decoder as it is.
func (a *Analysis) emptyTargets(call ssa.CallInstruction) []BadTarget {
	var found []BadTarget
	for index, argument := range call.Common().Args {
		if !ssautil.IsNil(argument) || !types.IsInterface(argument.Type()) {
			continue
		}
		sink := a.sinkAt(call, index)
		if sink == nil || sink.decoder == nil || sink.decoder == model.AnyDecoder || a.expectsFailure(call) {
			continue
		}
		from := source{argument, call}
		if name, ok := argumentOf(from).(*ast.Ident); ok && name.Name != "nil" {
			arrival, _ := a.arrival(from, &flowSummary{}, handoff{sink: *sink, call: call, final: call})
			found = append(found, BadTarget{Arrival: arrival, IsNil: true})
		}
	}
	return found
}

func takes(d *model.Decoder, t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Map:
		if d.TakesMaps {
			return true
		}
	case *types.Slice:
		if d.TakesSlices {
			return true
		}
	}
	return d.Method != "" && slices.ContainsFunc(slices.Collect(types.NewMethodSet(t).Methods()), func(method *types.Selection) bool {
		return strings.HasPrefix(method.Obj().Name(), d.Method)
	})
}

// expectsFailure recognises a test of the decoder or its wrapper: it does anything with the error but fail on it.
func (a *Analysis) expectsFailure(call ssa.CallInstruction) bool {
	if !ssautil.IsTestCode(call.Parent()) {
		return false
	}
	return call.Value() == nil || !failsOnError(call.Value())
}

func failsOnError(result ssa.Value) bool {
	return slices.ContainsFunc(ssautil.Referrers(result), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.Extract:
			return ssautil.IsError(use.Type()) && failsOnError(use)
		case *ssa.BinOp:
			branch, ok := ssautil.OnlyUse(use).(*ssa.If)
			return ok && use.Op == token.NEQ && ssautil.ComparedWithNil(use) != nil && reportsFailure(branch.Block().Succs[0])
		case *ssa.Call:
			callee := ssautil.Callee(use.Common())
			return callee != nil && callee.Name() == "NoError"
		}
		return false
	})
}

func reportsFailure(block *ssa.BasicBlock) bool {
	return slices.ContainsFunc(block.Instrs, func(instruction ssa.Instruction) bool {
		call, ok := instruction.(*ssa.Call)
		return ok && model.Of(ssautil.Callee(call.Common())).FailsTest
	})
}

// DecodingCall gives the call in a conversion's own function that takes it to a decoder, or nil.
func (a *Analysis) DecodingCall(conversion *ssa.MakeInterface) ssa.CallInstruction {
	tracker := a.newTracker()
	tracker.follow(carrier{value: conversion})
	for _, handoff := range tracker.handoffs {
		if handoff.sink.decoder != nil && handoff.call.Parent() == conversion.Parent() {
			return handoff.call
		}
	}
	return nil
}
