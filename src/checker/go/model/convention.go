package model

import (
	"go/types"
	"slices"
	"strings"
)

// ByConvention guesses from a name and a signature, for a function whose body is not to be had.
// A guess may keep a warning back or raise one. It never shows that a fix is safe.
func ByConvention(fn *types.Func) Function {
	if fn == nil || fn.Pkg() == nil {
		return Function{}
	}
	signature, name := fn.Signature(), fn.Name()
	results := signature.Results()
	endsInError := results.Len() > 0 && types.Identical(results.At(results.Len()-1).Type(), types.Universe.Lookup("error").Type())
	guess := Function{
		isMethod:     signature.Recv() != nil,
		NeverReturns: results.Len() == 0 && matches(`(?i:fatal|panic|die|exit|goexit|throw|abort|failnow|skipnow)(f|ln|w|At|fAt)?`, name),
		Reflects:     matches(`(Is|IsNot|Not)(Nil|Zero|Empty)\w*`, name),
		MakesError:   endsInError && results.Len() == 1 && signature.Recv() == nil && matches(`(New|Error)\w*`, name),
	}
	switch {
	case SinkParameter(signature) < 0:
	case IsFormatted(fn) && !strings.Contains(strings.ToLower(name), "scan"):
		guess.Encoder = Printer
	case matches(`\w*(Bind|Decode|Read)JSON`, name):
		guess.Decoder = &Decoder{JSON: true, TakesMaps: true}
	case endsInError && isAbstract(fn) && !takesSource(fn) && slices.Contains([]string{"Unmarshal", "Decode", "Scan"}, name):
		guess.Decoder = AnyDecoder
	}
	return guess
}

// IsFormatted reports whether a function takes a format and its operands, as Printf does.
func IsFormatted(fn *types.Func) bool {
	params := fn.Signature().Params()
	if !strings.HasSuffix(fn.Name(), "f") || !fn.Signature().Variadic() || params.Len() < 2 {
		return false
	}
	format, ok := params.At(params.Len() - 2).Type().Underlying().(*types.Basic)
	return ok && format.Info()&types.IsString != 0
}

func isAbstract(fn *types.Func) bool {
	receiver := fn.Signature().Recv()
	return receiver != nil && types.IsInterface(receiver.Type())
}
