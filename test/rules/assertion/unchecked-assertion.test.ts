import { describeRule } from "./snippets.ts";

describeRule("unchecked-assertion", {
  repaired: {
    "a definition": {
      code: `
func Name(options map[string]any) (string, error) {
	name := options["name"].(string) // required
	return name, nil
}
`,
      fix: [
        'name, ok := options["name"].(string) // required',
        "if !ok {",
        'return "", fmt.Errorf("got %T, want string", options["name"])',
        "}",
      ],
    },
    "an argument": {
      code: `
func Save(v any, store func(int) error) error {
	return store(v.(int))
}
`,
      fix: ["value, ok := v.(int)", "if !ok {", 'return fmt.Errorf("got %T, want int", v)', "}", "return store(value)"],
    },
    "the result of a call": {
      code: `
type User struct{ Name string }

func Name(load func() any) (string, error) {
	return load().(*User).Name, nil
}
`,
      fix: [
        "value, ok := load().(*User)",
        "if !ok {",
        'return "", errors.New("value is not of type *User")',
        "}",
        "return value.Name, nil",
      ],
    },
    "two in one statement": {
      code: `
func Sum(a, b any) (int, error) {
	return a.(int) + b.(int), nil
}
`,
      fix: [
        "value, ok := a.(int)",
        "if !ok {",
        'return 0, fmt.Errorf("got %T, want int", a)',
        "}",
        "bValue, ok := b.(int)",
        "if !ok {",
        'return 0, fmt.Errorf("got %T, want int", b)',
        "}",
        "return value + bValue, nil",
      ],
    },
    "a chain": {
      code: `
func Port(doc map[string]any) (float64, error) {
	port := doc["db"].(map[string]any)["port"].(float64)
	return port, nil
}
`,
      fix: [
        'db, ok := doc["db"].(map[string]any)',
        "if !ok {",
        'return 0, fmt.Errorf("got %T, want map[string]any", doc["db"])',
        "}",
        'port := db["port"].(float64)',
      ],
    },
  },
  explained: {
    "a function that returns no error": `
func Shout(v any) string { return v.(string) + "!" }
`,
  },
  silent: {
    "checked and switched assertions": `
func Size(v any, r io.Reader) (int, func([]byte) (int, error)) {
	if s, ok := v.(string); ok {
		return len(s), r.Read
	}
	switch v.(type) {
	case int:
		return v.(int), nil
	}
	return 0, nil
}
`,
  },
});
