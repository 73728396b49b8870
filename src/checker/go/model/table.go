package model

const (
	jsonPackages = `encoding/json|github.com/(goccy/go-json|json-iterator/go|segmentio/encoding/json|ghodss/yaml)|sigs.k8s.io/yaml`
	yamlPackages = `gopkg.in/yaml.v[23]|go.yaml.in/yaml/v\d`
	tomlPackages = `github.com/(BurntSushi/toml|pelletier/go-toml(/v2)?)`
	webPackages  = `github.com/(gin-gonic/gin|labstack/echo/v\d)`
	logPackages  = `log|github.com/(sirupsen/logrus|golang/glog)|go.uber.org/zap|k8s.io/klog(/v2)?`
	sqlPackages  = `database/sql|github.com/(jmoiron/sqlx|jackc/pgx/v\d(/pgxpool)?)`
	pkgErrors    = `github.com/pkg/errors`
	require      = `github.com/stretchr/testify/require`
	testify      = require + `|github.com/stretchr/testify/assert`

	// either makes a pattern match methods as well as functions.
	either      = `(\w+\.)?`
	anyFunction = `\w+`
	anything    = `.*`
)

func on(params ...Effect) []Effect { return params }

var table = []row{
	// What does not return.
	{`os|syscall`, `Exit`, Function{NeverReturns: true}},
	{`runtime`, `Goexit`, Function{NeverReturns: true}},
	{logPackages, either + `(Fatal|Panic|Exit)(f|ln|w|Depth)?`, Function{NeverReturns: true}},
	{`testing`, `\w+\.(Fatalf?|FailNow|Skipf?|SkipNow)`, Function{NeverReturns: true}},
	{require, either + `Fail(Now)?f?`, Function{NeverReturns: true, FailsTest: true}},
	{testify, `TestingT\.FailNow`, Function{NeverReturns: true, FailsTest: true}},
	{`testing`, `\w+\.(Fatalf?|Errorf?|Fail|FailNow)`, Function{FailsTest: true}},

	// What returns only on a condition.
	{require, `(NotNil|Error|ErrorContains|EqualError|ErrorAs|NotEmpty|NotZero)f?`, Function{Requires: &Requirement{1, "notNil"}}},
	{require, `(Nil|NoError)f?`, Function{Requires: &Requirement{1, "nil"}}},
	{require, `Truef?`, Function{Requires: &Requirement{1, "true"}}},
	{require, `Falsef?`, Function{Requires: &Requirement{1, "false"}}},
	{require, `Assertions\.(NotNil|Error|ErrorContains|EqualError|ErrorAs|NotEmpty|NotZero)f?`, Function{Requires: &Requirement{0, "notNil"}}},
	{require, `Assertions\.(Nil|NoError)f?`, Function{Requires: &Requirement{0, "nil"}}},
	{require, `Assertions\.Truef?`, Function{Requires: &Requirement{0, "true"}}},
	{require, `Assertions\.Falsef?`, Function{Requires: &Requirement{0, "false"}}},

	// Results.
	{`errors`, `New`, Function{NeverNil: true, MakesError: true}},
	{`fmt`, `Errorf`, Function{NeverNil: true, MakesError: true, Wraps: true}},
	{`errors`, `Join`, Function{MakesError: true, Wraps: true}},
	{pkgErrors, `New|Errorf`, Function{NeverNil: true, MakesError: true}},
	{pkgErrors, `Wrapf?|WithStack|WithMessagef?`, Function{MakesError: true, Wraps: true}},
	{`bytes|strings|bufio|container/list|encoding/(json|xml|gob|csv)|log|log/slog|math/big|sync`, `New\w*`, Function{NeverNil: true}},
	{`time`, `NewTimer|NewTicker|AfterFunc`, Function{NeverNil: true}},
	{`regexp|(text|html)/template`, `Must\w*`, Function{NeverNil: true}},
	{`context`, `Background|TODO|With\w+`, Function{NeverNil: true}},
	{`net/http`, `NewServeMux|Request\.(Context|WithContext|Clone)`, Function{NeverNil: true}},
	{`net/http/httptest`, `New\w+`, Function{NeverNil: true}},
	{`flag|github.com/spf13/pflag`, `NewFlagSet|(FlagSet\.)?(Bool|Duration|Float64|Int|Int64|String|Uint|Uint64)P?`, Function{NeverNil: true}},
	{`sync/atomic`, `Pointer\.Load`, Function{Loads: true}},
	{`context`, `Context\.Err|Cause`, Function{FailsWhenDone: true}},
	{`strings|bytes`, `Split`, Function{NeverEmpty: true}},
	{`maps|slices`, `Clone`, Function{Clones: true, Pure: true}},
	{`reflect|internal/reflectlite`, `ValueOf`, Function{Reflects: true, Fills: true, rest: Reads | Writes | Keeps}},
	{testify, either + `(Not)?(Nil|Empty|Zero)f?`, Function{Reflects: true}},

	// What has no effect.
	{`errors`, `As`, Function{Fills: true, params: on(Reads|Keeps, Writes)}},
	{`math|math/bits|strings|path|unicode|unicode/utf16`, anyFunction, Function{Pure: true, rest: Reads}},
	{`strconv`, `(Atoi|Itoa|Parse|Format|Quote|Unquote|Is|Can)\w*`, Function{Pure: true, rest: Reads}},
	{`unicode/utf8`, `(Decode|Full|Rune|Valid)\w*`, Function{Pure: true, rest: Reads}},
	{`errors`, `New|Is`, Function{Pure: true, rest: Reads}},
	{`errors`, `Join|Unwrap|AsType`, Function{Pure: true, rest: Reads | Keeps}},
	{`errors`, `AsType`, Function{Asserts: true}},
	{`time`, `Time\.(Unmarshal\w+|GobDecode)`, Function{Receiver: Writes, rest: Reads}},
	{`time`, `Duration\.\w+|Time\.(Add|AddDate|After|Before|Compare|Date|Day|Equal|Format|Hour|In|IsZero|Local|Minute|Month|Nanosecond|Round|Second|String|Sub|Truncate|UTC|Unix\w*|Weekday|Year|YearDay)`, Function{Pure: true, Receiver: Reads}},
	{`slices`, `Concat|Contains|Index|Equal|Max|Min`, Function{Pure: true, rest: Reads}},
	{`bytes`, `Compare|Contains\w*|Count|Equal\w*|Has\w+|(Last)?Index\w*`, Function{Pure: true, rest: Reads}},
	{`fmt`, `Sprint(f|ln)?`, Function{Pure: true}},
	{`fmt`, `Errorf`, Function{Pure: true, rest: Reads | Keeps}},
	{`context`, `Background|TODO`, Function{Observes: true}},
	{`net/http`, `Request\.(Context|PathValue)|Header\.(Get|Values)`, Function{Observes: true, Receiver: Reads}},
	{`net/url`, `Values\.(Get|Has)|URL\.(Query|String|Hostname|Port)`, Function{Observes: true, Receiver: Reads}},
	{`os`, `Getenv`, Function{Observes: true}},
	{`testing`, `\w+\.Context`, Function{Observes: true}},

	// Containers that hide their elements behind unsafe pointers, or keep those of all their instances in one field.
	{`sync`, `Map\.(Load|LoadAndDelete)`, Function{Container: &Operation{Key: 1, Reads: true}}},
	{`sync`, `Map\.(LoadOrStore|Swap)`, Function{Container: &Operation{Key: 1, Writes: 2, Reads: true}}},
	{`sync`, `Map\.Store`, Function{Container: &Operation{Key: 1, Writes: 2}}},
	{`sync`, `Map\.CompareAndSwap`, Function{Container: &Operation{Key: 1, Writes: 3}}},
	{`sync`, `Pool\.Get`, Function{Container: &Operation{Reads: true}}},
	{`sync`, `Pool\.Put`, Function{Container: &Operation{Writes: 1}}},
	{`sync/atomic`, `Value\.Load`, Function{Container: &Operation{Reads: true}}},
	{`sync/atomic`, `Value\.Swap`, Function{Container: &Operation{Writes: 1, Reads: true}}},
	{`sync/atomic`, `Value\.Store`, Function{Container: &Operation{Writes: 1}}},
	{`sync/atomic`, `Value\.CompareAndSwap`, Function{Container: &Operation{Writes: 2}}},
	{`container/list`, `List\.(PushBack|PushFront|InsertAfter|InsertBefore)`, Function{Container: &Operation{Writes: 1, Links: true}}},
	{`container/list`, `List\.Remove`, Function{Container: &Operation{Reads: true}}},
	{`container/list`, `List\.(Init|Front|Back)|Element\.(Next|Prev)`, Function{Container: &Operation{Links: true}}},

	// Receivers whose methods work through unsafe pointers, assembly or pointers to themselves.
	{`sync`, `(RW)?Mutex\.(Try)?R?(Lock|Unlock)`, Function{Receiver: Locks}},
	{`sync`, `RWMutex\.RLocker`, Function{Receiver: Keeps}},
	{`sync`, `WaitGroup\.Wait|Map\.(Load|Range)`, Function{Receiver: Reads | Waits, rest: Reads}},
	{`sync`, `(WaitGroup|Once|Map|Pool)\.\w+`, Function{Receiver: Reads | Writes, rest: Reads | Keeps}},
	{`sync`, `NewCond`, Function{rest: Locks | Keeps}},
	{`sync/atomic`, `\w+\.Load`, Function{Receiver: Reads}},
	{`sync/atomic`, `\w+\.\w+`, Function{Receiver: Reads | Writes, rest: Reads | Keeps}},
	{`sync/atomic`, `Load\w+`, Function{params: on(Reads)}},
	{`sync/atomic`, anyFunction, Function{params: on(Reads | Writes), rest: Reads | Keeps}},
	{`container/list`, `List\.(Len|Front|Back)`, Function{Receiver: Reads}},
	{`container/list`, `List\.Move\w+`, Function{Receiver: Reads | Writes | Keeps, rest: Reads | Keeps}},
	{`container/list`, `List\.\w+`, Function{Receiver: Reads | Writes, rest: Reads | Keeps}},
	{`container/heap`, `Push|Pop|Remove`, Function{Fills: true, params: on(Reads | Writes), rest: Reads | Keeps}},
	{`strings|bytes`, `(Builder|Buffer)\.(String|Len|Cap)`, Function{Receiver: Reads}},
	{`strings`, `Builder\.\w+`, Function{Receiver: Reads | Writes, rest: Reads}},
	{`bytes`, `Buffer\.Write(String|Byte|Rune)?`, Function{Receiver: Reads | Writes, rest: Reads}},
	{`bytes`, `Buffer\.ReadFrom`, Function{Receiver: Reads | Writes, rest: Reads | Writes}},

	// Arguments.
	{`fmt`, `Fprint(f|ln)?`, Function{params: on(Reads | Writes), rest: Reads}},
	{`fmt`, `Append(f|ln)?`, Function{params: on(Reads | Writes | Keeps), rest: Reads}},
	{`fmt`, `(Print|Sprint)(f|ln)?`, Function{rest: Reads}},
	{`io`, `WriteString|Copy|CopyN|ReadAll|ReadFull|Reader\.Read`, Function{rest: Reads | Writes}},
	{`io`, `Writer\.Write`, Function{rest: Reads}},
	{`encoding/binary`, `Write`, Function{params: on(Reads | Writes), rest: Reads}},
	{logPackages + `|log/slog|testing`, either + `(Print|Log|Error|Fatal|Panic|Skip|Debug|Info|Warn|Warning)(f|ln|w|Context)?`, Function{rest: Reads}},
	{`log|log/slog|testing|context`, anything, Function{rest: Reads | Keeps}},
	{`(text|html)/template`, `Template\.Execute(Template)?`, Function{params: on(Reads | Writes), rest: Reads}},
	{`sort`, `Sort|Stable|Slice|SliceStable|Strings|Ints|Float64s`, Function{params: on(Reads | Writes), rest: Reads}},
	{`slices`, `Sort\w*|Reverse`, Function{params: on(Reads | Writes), rest: Reads}},
	{`slices`, `Clone|(Contains|Index|Equal|BinarySearch)\w*`, Function{rest: Reads}},
	{`maps`, `Clone|Equal\w*`, Function{rest: Reads}},
	{`maps`, `Keys|Values|All`, Function{rest: Reads | Keeps}},
	{`maps`, `Copy`, Function{Fills: true, params: on(Writes, Reads)}},
	{`reflect`, `DeepEqual|TypeOf`, Function{Pure: true, rest: Reads}},
	{jsonPackages + `|` + yamlPackages + `|encoding/\w+`, `Marshal\w*|Encoder\.Encode\w*`, Function{rest: Reads}},
	{testify, either + `ErrorAsf?`, Function{Fills: true, rest: Reads | Writes}},
	{testify, anything, Function{rest: Reads}},
	{`net/http|net/http/httptest`, `NewRequest`, Function{params: on(Reads, Reads, Reads|Writes|Keeps)}},
	{`net/http|net/http/httptest`, `NewRequestWithContext`, Function{params: on(Reads|Keeps, Reads, Reads, Reads|Writes|Keeps)}},
	{`net/http`, `(Client\.)?Post`, Function{params: on(Reads, Reads, Reads|Writes)}},

	// Printers and encoders.
	{logPackages + `|fmt|testing`, either + `(Print|Sprint|Fprint|Append|Log|Error|Fatal|Panic|Skip|Debug|Info|Warn|Warning)(f|ln)?`, Function{Encoder: Printer}},
	{jsonPackages, either + `(Marshal|MarshalIndent|Encode)`, Function{Encoder: jsonEncoder}},
	{webPackages, either + `(Indented|Pure|AbortWithStatus)?JSON`, Function{Encoder: jsonEncoder}},
	{`encoding/xml`, either + `(Marshal|MarshalIndent|Encode|EncodeElement)`, Function{Encoder: xmlEncoder}},
	{`encoding/gob`, `Encoder\.Encode`, Function{Encoder: gobEncoder}},
	{yamlPackages, either + `(Marshal|Encode)`, Function{Encoder: yamlEncoder}},
	{`database/sql`, `\w+\.(Exec|Query|QueryRow)(Context)?`, Function{Encoder: sqlEncoder}},
	{`log/slog`, either + `((Debug|Info|Warn|Error)(Context)?|Log|With|Any|Group)`, Function{Encoder: slogEncoder}},

	// Decoders.
	{`encoding/json`, `Unmarshal|Decoder\.Decode`, Function{Decoder: &Decoder{JSON: true}}},
	{`github.com/gorilla/websocket`, `Conn\.ReadJSON`, Function{Decoder: &Decoder{JSON: true}}},
	{`github.com/gin-gonic/gin`, `Context\.(Should)?BindJSON`, Function{Decoder: &Decoder{JSON: true, TakesMaps: true}}},
	{jsonPackages + `|encoding/(xml|gob|asn1)`, either + `(Unmarshal(Strict|WithParams)?|Decode|DecodeElement)`, Function{Decoder: &Decoder{}}},
	{yamlPackages + `|` + tomlPackages, either + `(Unmarshal(Strict)?|Decode|DecodeFile)`, Function{Decoder: MapDecoder}},
	{`github.com/(spf13/viper|mitchellh/mapstructure|go-viper/mapstructure/v2)`, either + `(Unmarshal(Key|Exact)?|(Weak)?Decode)`, Function{Decoder: &Decoder{}}},
	{webPackages, either + `(Should)?Bind(JSON|XML)?`, Function{Decoder: MapDecoder}},
	{`encoding/binary`, `Read|Decode`, Function{Decoder: &Decoder{TakesSlices: true}}},
	{`fmt`, `(Scan|Sscan|Fscan)(f|ln)?`, Function{Decoder: scanner}},
	{sqlPackages, either + `(Scan|StructScan)`, Function{Decoder: scanner}},
}
