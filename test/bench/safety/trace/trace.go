// Package trace prints what a generated program does, with the differences that fmt would hide.
package trace

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
)

// Show prints each value with its type. It tells nil from empty, and follows pointers.
func Show(values ...any) {
	var parts []string
	for _, value := range values {
		parts = append(parts, describe(reflect.ValueOf(value)))
	}
	fmt.Println(strings.Join(parts, " "))
}

// Yes is a condition that is no constant.
func Yes() bool { return runtime.NumCPU() > 0 }

// Wait returns when every other goroutine has ended.
func Wait() {
	for runtime.NumGoroutine() > 1 {
		runtime.Gosched()
	}
}

// Recover, when deferred, prints a panic and ends it.
func Recover() {
	if cause := recover(); cause != nil {
		fmt.Println("panic:", cause)
	}
}

func describe(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Invalid:
		return "nil"
	case reflect.Interface:
		return describe(v.Elem())
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Func, reflect.Chan:
		if v.IsNil() {
			return fmt.Sprintf("%s(nil)", v.Type())
		}
	}
	switch v.Kind() {
	case reflect.Pointer:
		return "&" + describe(v.Elem())
	case reflect.Func, reflect.Chan:
		return v.Type().String()
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			parts = append(parts, describe(v.Index(i)))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, describe(v.Field(i)))
		}
	case reflect.Map:
		for key, element := range v.Seq2() {
			parts = append(parts, describe(key)+": "+describe(element))
		}
		slices.Sort(parts)
	default:
		return fmt.Sprintf("%s(%#v)", v.Type(), v)
	}
	return fmt.Sprintf("%s{%s}", v.Type(), strings.Join(parts, ", "))
}
