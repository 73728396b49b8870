package receivers

import (
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// A sink is a parameter through which a library prints, encodes or decodes a value, going by its dynamic type.
type sink struct {
	// name is the function as its callers write it, such as "json.Marshal".
	name    string
	encoder *encoder
	decoder *decoder
	// formatted is set when the parameter before this one is a format.
	formatted bool
}

// An encoder turns values into text or bytes, and lets their types take over through methods.
type encoder struct {
	methods []string
	// keyMethod is what it calls on a map's keys.
	keyMethod string
	// tag is the key of the struct tag in which "-" leaves a field out.
	tag string
	// takesAddresses is set when it finds pointer methods on whatever is addressable.
	takesAddresses bool
	// shallow is set when it does not look inside a value.
	shallow bool
	prints  bool
}

// A decoder fills in what a pointer points to. Some take other targets too.
type decoder struct {
	takesMaps, takesSlices bool
	// method makes a type a target by itself.
	method string
}

var (
	printer      = &encoder{methods: []string{"Format", "Error", "String"}, prints: true}
	fieldPrinter = &encoder{methods: printer.methods, prints: true}
	goPrinter    = &encoder{methods: []string{"Format", "GoString"}, prints: true}
	jsonEncoder  = &encoder{methods: []string{"MarshalJSON", "MarshalText"}, keyMethod: "MarshalText", tag: "json", takesAddresses: true}
	xmlEncoder   = &encoder{methods: []string{"MarshalXML", "MarshalXMLAttr", "MarshalText"}, tag: "xml", takesAddresses: true}
	gobEncoder   = &encoder{methods: []string{"GobEncode", "MarshalBinary"}, takesAddresses: true}
	yamlEncoder  = &encoder{methods: []string{"MarshalYAML", "MarshalText"}, tag: "yaml"}
	sqlEncoder   = &encoder{methods: []string{"Value"}, shallow: true}
	slogEncoder  = &encoder{methods: []string{"LogValue", "MarshalText"}, shallow: true}
	encoders     = []*encoder{printer, goPrinter, jsonEncoder, xmlEncoder, gobEncoder, yamlEncoder, sqlEncoder, slogEncoder}
	plainDecoder = &decoder{}
	mapDecoder   = &decoder{takesMaps: true}
	sliceDecoder = &decoder{takesSlices: true}
	scanner      = &decoder{method: "Scan"}
	// An interface's method may have any of the above behind it.
	unknownDecoder = &decoder{takesMaps: true, takesSlices: true, method: "Scan"}
)

// A library lists the functions and methods of some packages whose last parameter of an empty interface type is a sink.
type library struct {
	packages, names *regexp.Regexp
	encoder         *encoder
	decoder         *decoder
}

const (
	jsonPackages = `encoding/json|github.com/(goccy/go-json|json-iterator/go|segmentio/encoding/json|ghodss/yaml)|sigs.k8s.io/yaml`
	yamlPackages = `gopkg.in/yaml.v[23]|go.yaml.in/yaml/v\d`
	webPackages  = `github.com/(gin-gonic/gin|labstack/echo/v\d)`
	logPackages  = `fmt|log|testing|github.com/(sirupsen/logrus|golang/glog)|go.uber.org/zap|k8s.io/klog(/v2)?`
	sqlPackages  = `database/sql|github.com/(jmoiron/sqlx|jackc/pgx/v\d(/pgxpool)?)`
)

var libraries = []library{
	encodes(logPackages, `(Print|Sprint|Fprint|Append|Log|Error|Fatal|Panic|Skip|Debug|Info|Warn|Warning)(f|ln)?`, printer),
	encodes(jsonPackages, `Marshal|MarshalIndent|Encode`, jsonEncoder),
	encodes(webPackages, `(Indented|Pure|AbortWithStatus)?JSON`, jsonEncoder),
	encodes(`encoding/xml`, `Marshal|MarshalIndent|Encode|EncodeElement`, xmlEncoder),
	encodes(`encoding/gob`, `Encode`, gobEncoder),
	encodes(yamlPackages, `Marshal|Encode`, yamlEncoder),
	encodes(`database/sql`, `(Exec|Query|QueryRow)(Context)?`, sqlEncoder),
	encodes(`log/slog`, `(Debug|Info|Warn|Error)(Context)?|Log|With|Any|Group`, slogEncoder),
	decodes(jsonPackages+`|encoding/(xml|gob|asn1)`, `Unmarshal(Strict|WithParams)?|Decode|DecodeElement`, plainDecoder),
	decodes(yamlPackages+`|github.com/(BurntSushi/toml|pelletier/go-toml(/v2)?)`, `Unmarshal(Strict)?|Decode|DecodeFile`, mapDecoder),
	decodes(`github.com/(spf13/viper|mitchellh/mapstructure|go-viper/mapstructure/v2)`, `Unmarshal(Key|Exact)?|(Weak)?Decode`, plainDecoder),
	decodes(webPackages, `(Should)?Bind(JSON|XML)?`, mapDecoder),
	decodes(`encoding/binary`, `Read|Decode`, sliceDecoder),
	decodes(`fmt`, `(Scan|Sscan|Fscan)(f|ln)?`, scanner),
	decodes(sqlPackages, `Scan|StructScan`, scanner),
}

func encodes(packages, names string, with *encoder) library {
	return library{packages: exactly(packages), names: exactly(names), encoder: with}
}

func decodes(packages, names string, with *decoder) library {
	return library{packages: exactly(packages), names: exactly(names), decoder: with}
}

func exactly(pattern string) *regexp.Regexp {
	return regexp.MustCompile("^(" + pattern + ")$")
}

// librarySink describes the sink among a function's parameters, if it is known to have one.
func librarySink(fn *types.Func) *sink {
	if fn.Pkg() == nil || takesSource(fn) {
		return nil
	}
	for _, library := range libraries {
		if library.names.MatchString(fn.Name()) && library.packages.MatchString(fn.Pkg().Path()) {
			return &sink{name: displayName(fn), encoder: library.encoder, decoder: library.decoder, formatted: isFormatted(fn)}
		}
	}
	return nil
}

// conventionalSink goes by the name and signature of a function whose body is not to be had.
func conventionalSink(fn *types.Func, isAbstract bool) *sink {
	switch {
	case isFormatted(fn) && !strings.Contains(strings.ToLower(fn.Name()), "scan"):
		return &sink{name: displayName(fn), encoder: printer, formatted: true}
	case isAbstract && returnsError(fn.Signature()) && !takesSource(fn) && slices.Contains([]string{"Unmarshal", "Decode", "Scan"}, fn.Name()):
		return &sink{name: displayName(fn), decoder: unknownDecoder}
	}
	return nil
}

// takesSource recognises the methods that are given the source and not the target: sql.Scanner's, and mapstructure's Decode.
func takesSource(fn *types.Func) bool {
	if fn.Name() == "Decode" {
		return fn.Signature().Recv() != nil && fn.Pkg().Name() == "mapstructure"
	}
	return fn.Name() == "Scan" && !fn.Signature().Variadic()
}

func isFormatted(fn *types.Func) bool {
	parameters := fn.Signature().Params()
	return strings.HasSuffix(fn.Name(), "f") && fn.Signature().Variadic() && parameters.Len() >= 2 &&
		isString(parameters.At(parameters.Len()-2).Type())
}

// sinkParameter is the position of the last parameter that takes any value, or -1.
func sinkParameter(signature *types.Signature) int {
	for index := signature.Params().Len() - 1; index >= 0; index-- {
		t := signature.Params().At(index).Type()
		if slice, ok := t.(*types.Slice); ok && signature.Variadic() {
			t = slice.Elem()
		}
		if isAny(t) {
			return index
		}
	}
	return -1
}

func returnsError(signature *types.Signature) bool {
	results := signature.Results()
	return results.Len() > 0 && isError(results.At(results.Len()-1).Type())
}

// isDecoderPackage leaves out fmt, which everything imports and next to nothing scans with.
func isDecoderPackage(pkg *types.Package) bool {
	return pkg.Path() != "fmt" && slices.ContainsFunc(libraries, func(library library) bool {
		return library.decoder != nil && library.packages.MatchString(pkg.Path())
	})
}

func displayName(fn *types.Func) string {
	if fn.Signature().Recv() != nil {
		return fn.Name()
	}
	return fn.Pkg().Name() + "." + fn.Name()
}
