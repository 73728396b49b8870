// Package load type-checks a module from source, with edits in memory, and finds what a change can affect.
//
// # Checking only what is asked for
//
// A file's outline is the file with the insides of its function bodies and composite literals cut out. A package's
// declarations are checked from the outlines of its files, and the result is its universe. Each body is checked on
// its own inside that universe, when it is under review or a fact needs it. So an edit inside a body leaves every
// other result standing. Of a dependency, only the surface is read: what its exported names lead to.
//
// # What a change can affect
//
// The question is: given two versions of some files, which declarations can type-check otherwise? The same question
// is asked of a pull request, of the trial of a fix, and of a further target, whose files are another version of the
// host's. One graph answers all three, without types. It follows gopls' typerefs package.
//
// A heading is what other code can see of a declaration, which is all but its body. The nodes of the graph are
// package-level names. A name depends on every name that stands in its headings, and a method's heading belongs to
// its receiver's type. A declaration is affected if its text differs, or if it mentions a name that depends on a
// heading that differs.
//
// That is enough because every type in a body comes from some package-level name in that body. No selector needs to
// be resolved:
//
//	type Log struct{ *os.File }
//	func (Log) Close() {}                     // New. It hides the promoted Close, so Log has changed,
//	func open() Log                           // and so has open, whose heading names Log.
//	func use() io.Closer { return open() }    // Affected, though it names neither Log nor Close.
//
// A variable or constant depends on its value, since its type may be inferred from that. A constant without a value
// repeats the one before it, and one that uses iota depends on its position:
//
//	var limit = defaults().Limit
//	const ( Low = iota; High )                // A constant put in between changes High.
//
// A method can be declared through an alias. It then changes the alias's target too:
//
//	type Handle = file
//	func (Handle) Close()                     // A part of both Handle and file.
//
// Some changes cannot be compared heading by heading: a package that is gone or has another name, another version of
// a module, a cgo preamble. Then every name that might depend on them counts as changed. A local variable that
// shadows a name counts as a mention of it. Where it is in doubt, the graph includes.
//
// # Further targets
//
// The graph is made from the files of all targets, so a change also affects files that the host leaves out. An
// affected declaration that the host compiles is checked again only where it can differ. The headings that only one
// of the two targets has count as changed, and two that read alike cancel out.
//
// Here the host's types are at hand, so the graph need not follow a reference to a defined type. A type depends only
// on what it embodies, and a declaration differs if it names such a type or has a value of it:
//
//	type lock struct{ handle }                // handle differs on Windows, and so does lock.
//	type DB struct{ l *lock }                 // DB does not.
//	func (db *DB) Close() { db.l.Release() }  // This does: db.l is a *lock.
//
// The graph has no nodes for libraries. Whether a declaration uses a library's platform code, C, or the size of a word
// is its footprint, and that is only asked of declarations that use the change.
//
// # Cycles between bodies
//
// Two kinds of error show in no single body:
//
//	var commands = map[string]func(){"help": help}
//	func help() { fmt.Println(len(commands)) }    // An initialisation cycle.
//
//	func depth[T any]() { next[[]T]() }
//	func next[T any]()  { depth[T]() }            // An instantiation cycle.
//
// Where an affected declaration may be on such a cycle, go/types is given the bodies on it together.
//
// # Where flow analysis starts
//
// The graph errs widely: a new method on a central type affects most of a program. That is cheap to type-check and
// costly to search for warnings. So the affected declarations are looked at again with their types, and only those
// are touched that are edited, use an altered function, variable or member, or hand on a value of an altered type.
// The impact package slices the program from there.
//
// # The last word
//
// With Config.ChecksWhole, each package goes to go/types in one piece and the graph has no say. The review's build
// stage does that, and counts each error that only it finds.
package load
