package model

import (
	"go/types"
	"slices"
	"strings"
)

// An Encoder turns values into text or bytes, and lets their types take over through methods.
type Encoder struct {
	Methods []string
	// KeyMethod is what it calls on a map's keys.
	KeyMethod string
	// Tag is the key of the struct tag in which "-" leaves a field out.
	Tag string
	// TakesAddresses is set when it finds pointer methods on whatever is addressable.
	TakesAddresses bool
	// Shallow is set when it does not look inside a value.
	Shallow bool
	Prints  bool
}

// A Decoder fills in what a pointer points to. Some take other targets too.
type Decoder struct {
	TakesMaps, TakesSlices bool
	// Method makes a type a target by itself, as does one whose name starts so: pgx has ScanText, ScanIndex and more.
	Method string
	// JSON is set when it fills an empty interface as encoding/json does.
	JSON bool
}

var (
	// Printer is fmt with %v, FieldPrinter with %+v and GoPrinter with %#v.
	Printer      = &Encoder{Methods: []string{"Format", "Error", "String"}, Prints: true}
	FieldPrinter = &Encoder{Methods: Printer.Methods, Prints: true}
	GoPrinter    = &Encoder{Methods: []string{"Format", "GoString"}, Prints: true}
	jsonEncoder  = &Encoder{Methods: []string{"MarshalJSON", "MarshalText"}, KeyMethod: "MarshalText", Tag: "json", TakesAddresses: true}
	xmlEncoder   = &Encoder{Methods: []string{"MarshalXML", "MarshalXMLAttr", "MarshalText"}, Tag: "xml", TakesAddresses: true}
	gobEncoder   = &Encoder{Methods: []string{"GobEncode", "MarshalBinary"}, TakesAddresses: true}
	yamlEncoder  = &Encoder{Methods: []string{"MarshalYAML", "MarshalText"}, Tag: "yaml"}
	sqlEncoder   = &Encoder{Methods: []string{"Value"}, Shallow: true}
	slogEncoder  = &Encoder{Methods: []string{"LogValue", "MarshalText"}, Shallow: true}
	Encoders     = []*Encoder{Printer, GoPrinter, jsonEncoder, xmlEncoder, gobEncoder, yamlEncoder, sqlEncoder, slogEncoder}

	MapDecoder = &Decoder{TakesMaps: true}
	scanner    = &Decoder{Method: "Scan"}
	// AnyDecoder stands for an interface's method, which may have any decoder behind it.
	AnyDecoder = &Decoder{TakesMaps: true, TakesSlices: true, Method: "Scan"}
)

// NumberSwitches are the full names of what makes a JSON decoder give numbers as json.Number.
var NumberSwitches = []string{
	"(*encoding/json.Decoder).UseNumber",
	"github.com/gin-gonic/gin.EnableJsonDecoderUseNumber",
	"github.com/gin-gonic/gin/binding.EnableDecoderUseNumber",
}

// SinkParameter is the position of the last parameter that takes any value, or -1.
func SinkParameter(signature *types.Signature) int {
	for index := signature.Params().Len() - 1; index >= 0; index-- {
		t := signature.Params().At(index).Type()
		if slice, ok := t.(*types.Slice); ok && signature.Variadic() {
			t = slice.Elem()
		}
		if anything, ok := t.Underlying().(*types.Interface); ok && anything.Empty() {
			return index
		}
	}
	return -1
}

// HasDecoder reports whether a package declares a decoder.
func HasDecoder(pkgPath string) bool {
	return slices.ContainsFunc(rowsOf(pkgPath), func(row row) bool { return row.facts.Decoder != nil })
}

// takesSource recognises the methods that are given the source and not the target: sql.Scanner's, and mapstructure's Decode.
func takesSource(fn *types.Func) bool {
	if fn.Name() == "Decode" {
		return fn.Signature().Recv() != nil && strings.Contains(fn.Pkg().Path(), "/mapstructure")
	}
	return fn.Name() == "Scan" && !fn.Signature().Variadic()
}
