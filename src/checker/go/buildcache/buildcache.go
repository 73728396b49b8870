// Package buildcache gives the go command a build cache in two layers, as its GOCACHEPROG: one that it writes to, over
// one that it only reads. Both are laid out as Go's own, so the lower can be any GOCACHE.
package buildcache

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"
)

type request struct {
	ID                 int64
	Command            string
	ActionID, OutputID []byte
	BodySize           int64
}

type response struct {
	ID            int64
	Err           string     `json:",omitempty"`
	KnownCommands []string   `json:",omitempty"`
	Miss          bool       `json:",omitempty"`
	OutputID      []byte     `json:",omitempty"`
	Size          int64      `json:",omitempty"`
	Time          *time.Time `json:",omitempty"`
	DiskPath      string     `json:",omitempty"`
}

// An action's entry: its ID, its output's ID and size, and when it was stored.
const entryFormat = "v1 %x %x %20d %20d\n"

// Serve answers one go command until that closes the cache.
func Serve(input io.Reader, output io.Writer, own, shared string) error {
	requests, answers := json.NewDecoder(bufio.NewReader(input)), json.NewEncoder(output)
	answer := response{KnownCommands: []string{"get", "put"}}
	for {
		if err := answers.Encode(answer); err != nil {
			return err
		}
		var r request
		if err := requests.Decode(&r); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		var body []byte
		if r.BodySize > 0 {
			if err := requests.Decode(&body); err != nil {
				return err
			}
		}
		if r.Command == "put" {
			answer = put(own, r, body)
		} else if answer = get(own, r.ActionID); answer.Miss {
			answer = get(shared, r.ActionID)
		}
		answer.ID = r.ID
	}
}

func get(cache string, action []byte) response {
	entry, _ := os.ReadFile(fileOf(cache, action, "a"))
	var found response
	var storedAt int64
	if _, err := fmt.Sscanf(string(entry), "v1 %x %x %d %d", new([]byte), &found.OutputID, &found.Size, &storedAt); err != nil {
		return response{Miss: true}
	}
	found.Time, found.DiskPath = new(time.Unix(0, storedAt)), fileOf(cache, found.OutputID, "d")
	// Another go command may be writing the output, or may have trimmed it.
	if info, err := os.Stat(found.DiskPath); err != nil || !info.Mode().IsRegular() || info.Size() != found.Size {
		return response{Miss: true}
	}
	return found
}

func put(cache string, r request, body []byte) response {
	data := fileOf(cache, r.OutputID, "d")
	err := writeWhole(data, body)
	if err == nil {
		entry := fmt.Appendf(nil, entryFormat, r.ActionID, r.OutputID, len(body), time.Now().UnixNano())
		err = writeWhole(fileOf(cache, r.ActionID, "a"), entry)
	}
	if err != nil {
		return response{Err: err.Error()}
	}
	return response{DiskPath: data}
}

func fileOf(cache string, id []byte, kind string) string {
	return filepath.Join(cache, fmt.Sprintf("%.1x", id), fmt.Sprintf("%x-%s", id, kind))
}

// writeWhole renames the file into place, since several go commands share a cache.
func writeWhole(name string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(name), "draft-")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(content)
	if err = errors.Join(err, draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), name)
}
