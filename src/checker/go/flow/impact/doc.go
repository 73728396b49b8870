// Package impact answers: to which other declarations can a change bring a warning?
//
// It slices the program from the touched lines. A line is touched if it is new, if it was removed, or if it uses a
// declaration that the change altered. The slice follows only the values that a warning can be about.
//
// Forwards, it follows what may be nil to where that becomes an interface:
//
//	func find() *Fault { return nil }     // Edited.
//	func Check() error { return find() }  // Found.
//
// It also follows a concrete type from where it enters an interface to where it is asserted. A library's container
// hides that way, so any assertion counts whose function names the same container, key or type:
//
//	pool.Put(buffer{})                    // Edited.
//	pool.Get().(*buffer)                  // Found, because its function mentions pool.
//
// Backwards, it follows a value that is newly tested, decoded or written through to where it came from:
//
//	func (c *Counter) Add() { c.n++ }     // Edited.
//	for _, c := range counters { c.Add() } // Found: c is a copy.
//
// A function that can end the program is a guard for its callers, so an edit to it finds them all. And where a type
// was altered, each place is found that puts a value of it into an interface or asserts it.
//
// The lines that a change removed are checked among today's declarations. If they no longer compile there, every line
// of the function that replaced them counts as touched.
//
// Left out on purpose: an interface with methods that is only passed along, as errors and contexts are, and anything
// past the budgets in policy.go. A slice that meets a budget is counted in the report.
package impact
