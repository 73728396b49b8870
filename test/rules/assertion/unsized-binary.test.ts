import { describeRule } from "./snippets.ts";

describeRule("unsized-binary", {
  explained: {
    "a plain int": `
func Send(w io.Writer, text string) error { return binary.Write(w, binary.BigEndian, len(text)) }
`,
    "a slice deep in a struct that is read": `
type Body struct{ Data []byte }

type Frame struct {
	Kind uint8
	Body Body
}

func Receive(r io.Reader) (frame Frame, err error) {
	err = binary.Read(r, binary.BigEndian, &frame)
	return frame, err
}
`,
    "one of the values that a loop writes": `
func Send(w io.Writer, kind uint8, name string) error {
	for _, part := range []any{kind, name} {
		if err := binary.Write(w, binary.BigEndian, part); err != nil {
			return err
		}
	}
	return nil
}
`,
    "a wrapper that remembers its error": `
type writer struct {
	w   io.Writer
	err error
}

func (w *writer) put(v any) {
	if w.err == nil {
		w.err = binary.Write(w.w, binary.LittleEndian, v)
	}
}

func Send(w *writer, n int) {
	w.put(uint16(1))
	w.put(n)
}
`,
  },
  silent: {
    "a wrapper that sorts by type": `
func put(w io.Writer, v any) error {
	switch v := v.(type) {
	case string:
		_, err := io.WriteString(w, v)
		return err
	default:
		return binary.Write(w, binary.BigEndian, v)
	}
}

func Send(w io.Writer) error { return errors.Join(put(w, "x"), put(w, int8(1))) }
`,
    "sized types": `
type Header struct {
	Magic [4]byte
	_     uint16
	Took  time.Duration
}

func Receive(r io.Reader, samples []float32, all *[]Header) error {
	return errors.Join(binary.Read(r, binary.BigEndian, samples), binary.Read(r, binary.BigEndian, all))
}
`,
  },
});
