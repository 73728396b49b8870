// The types and values that programs are made of. Values sit at the edges: zero, nil, empty, and the largest that fits.
import type { Dice } from "./dice.ts";

const VALUES: Record<string, string[]> = {
  int8: ["0", "7", "-128", "127"],
  int16: ["0", "300", "-32768", "32767"],
  int32: ["0", "25", "-70000", "2147483647"],
  int64: ["0", "30", "-5", "5000000000"],
  int: ["0", "3", "-1", "70000"],
  uint8: ["0", "65", "255"],
  uint16: ["0", "8080", "65535"],
  uint32: ["0", "9", "4294967295"],
  uint64: ["0", "12", "18446744073709551615"],
  float32: ["0", "2", "0.1", "2.5"],
  float64: ["0", "4", "2.5", "-0.1"],
  string: ['""', '"tea"', '"100%d"', '"caf\\u00e9"'],
  bool: ["true", "false"],
  "time.Duration": ["0", "30 * time.Second", "1500"],
  "[]string": ["nil", "[]string{}", '[]string{"a", "b"}'],
  "[]int": ["nil", "[]int{}", "[]int{70, 80, 90}"],
  "map[string]int": ["nil", "map[string]int{}", 'map[string]int{"a": 1}'],
  "*int": ["nil", "new(int)"],
  error: ["nil", "context.Canceled"],
  any: ["nil", "5", '"x"', "2.0"],
};

export const TYPES = Object.keys(VALUES);
export const INTEGERS = TYPES.filter((type) => /^u?int/.test(type));
export const NUMBERS = [...INTEGERS, "float32", "float64"];
export const SCALARS = [...NUMBERS, "string", "bool"];
/** The integer types that hold a million on every target. */
export const LARGE_INTEGERS = ["int", "int32", "int64", "uint32", "uint64"];

const WIDER: Record<string, string[]> = {
  int8: ["int16", "int32", "int", "int64", "float32", "float64"],
  int16: ["int32", "int", "int64", "float32", "float64"],
  int32: ["int", "int64", "float64"],
  int: ["int64"],
  uint8: ["uint16", "uint32", "uint64", "int16", "int", "float64"],
  uint16: ["uint32", "uint64", "int32", "int", "int64"],
  uint32: ["uint64", "int64", "float64"],
  float32: ["float64"],
};

/** Two numeric types, of which the second holds every value of the first. */
export const WIDENINGS = Object.entries(WIDER).flatMap(([narrow, all]) => all.map((wide) => [narrow, wide] as const));
export const INTEGER_WIDENINGS = WIDENINGS.filter(([, wide]) => INTEGERS.includes(wide));

export function valueOf(dice: Dice, type: string): string {
  const values = VALUES[type];
  if (!values) throw new Error(`no values of type ${type}`);
  return dice.pick(values);
}

/** A small odd number, so that halving it leaves a remainder. It fits every numeric type. */
export function smallOdd(dice: Dice): string {
  return dice.pick(["3", "5", "7", "25", "45"]);
}

export function twoTypes(dice: Dice, among = TYPES): [string, string] {
  const first = dice.pick(among);
  return [first, dice.pick(among.filter((type) => type !== first))];
}
