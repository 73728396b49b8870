package query

import "go/format"

func init() {
	register("gofmt", gofmt)
}

// gofmt gives source as gofmt would write it, or as it is if it does not parse.
func gofmt(_ *Program, params struct{ Source string }) string {
	formatted, err := format.Source([]byte(params.Source))
	if err != nil {
		return params.Source
	}
	return string(formatted)
}
