package workspace

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"typemend/checker/load"
)

func TestDistinguish(t *testing.T) {
	root := t.TempDir()
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"go.mod":             "module m",
		"plain/a.go":         "package p",
		"split/a_windows.go": "package p",
		"split/other.go":     "//go:build !windows\n\npackage p",
		"user/a.go":          `package p; import _ "m/split"`,
		"system/a.go":        `package p; import _ "syscall"`,
	} {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(root, files); err != nil {
		t.Fatal(err)
	}
	w, err := Scan(load.NewSession(root, t.TempDir(), false), false)
	if err != nil {
		t.Fatal(err)
	}
	var targets []*Target
	for _, platform := range strings.Fields("linux/amd64 linux/arm64 linux/386 linux/arm windows/amd64") {
		goos, goarch, _ := strings.Cut(platform, "/")
		targets = append(targets, &Target{GOOS: goos, GOARCH: goarch, Dirs: []string{"plain", "split", "user", "system"}})
	}
	for _, test := range []struct{ changed, want []string }{
		{[]string{"plain/a.go"}, []string{"linux/386 [plain split user system]", "windows/amd64 [split user]"}},
		{nil, []string{"linux/arm64 [system]", "linux/386 [plain split user system]", "linux/arm [system]", "windows/amd64 [split user system]"}},
	} {
		var got []string
		for _, kept := range w.Distinguish(Choice{Known: targets[:1], Candidates: targets[1:], Changed: test.changed}).Targets {
			got = append(got, fmt.Sprintf("%s/%s %v", kept.GOOS, kept.GOARCH, kept.Dirs))
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("with %v changed: got %q, want %q", test.changed, got, test.want)
		}
	}
}
