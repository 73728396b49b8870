import { identical, isError, isNamed, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import { isBasic, isInteger, isNumber, isText, pointee, soleResult } from "../../semantic/kinds.ts";
import { someNames } from "./explained.ts";
import { methodsOnVariable } from "./members.ts";

type Reason = (given: GoType, wanted: GoType, program: Program) => Promise<string | false> | string | false;

/** The narrower ones come first. */
const REASONS: Reason[] = [
  namesakes,
  intoTypeParameter,
  outOfTypeParameter,
  pointerToInterface,
  channels,
  oneOrMany,
  truthValues,
  iterators,
  (given, wanted, program) => whyUnread(program, given, wanted),
  bytes,
  records,
  wrappers,
  text,
  pointers,
];

/** Why no conversion leads from one type to another, and what does. Nothing if the two have nothing to do with each other. */
export async function whyUnrelated(program: Program, given: GoType, wanted: GoType): Promise<string | undefined> {
  for (const reason of REASONS) {
    const words = await reason(given, wanted, program);
    if (words) return words;
  }
  return undefined;
}

/** Two types that a message would spell alike. */
export function namesakes(given: GoType, wanted: GoType): string | false {
  const [a, b] = [given.named, wanted.named];
  if (!a && !b && given.elem && wanted.elem && given.kind === wanted.kind) return namesakes(given.elem, wanted.elem);
  if (!a || a.name !== b?.name || identical(given, wanted)) return false;
  if (a.package !== b.package)
    return `These are two types named ${quote(a.name)}: one is declared in \`${a.package}\` and the other in \`${b.package}\`.`;
  if (a.arguments.length === 0)
    return `These are two types named ${quote(a.name)}, and one declaration hides the other.`;
  return `Each instance of ${quote(a.name)} is a type of its own, whatever its type arguments have in common.`;
}

async function intoTypeParameter(given: GoType, wanted: GoType, program: Program): Promise<string | false> {
  if (wanted.kind !== "typeParam") return false;
  const name = quote(wanted);
  if (given.kind === "typeParam")
    return `The caller chooses ${quote(given)} and ${name} separately, so they may be any two types. Use one type parameter, or take a ${quote(`func(${given.text}) ${wanted.text}`)}.`;
  const others = (await program.terms(wanted))
    .filter(({ type }) => type.kind !== given.kind)
    .map(({ type }) => aType(type));
  const could =
    others.length > 0 ? `could be ${listed(others.slice(0, 3), "or")}` : "could be any type that its constraint allows";
  return (
    `The caller chooses ${name}, not this function, and it ${could}; a test of its type does not narrow it. ` +
    `Declare the concrete type or an interface in its place, or write ${quote(`any(x).(${wanted.text})`)} where ${name} is known to be this type.`
  );
}

function outOfTypeParameter(given: GoType, wanted: GoType): string | false {
  if (given.kind !== "typeParam") return false;
  const way = wanted.kind === "string" ? "format it with `fmt.Sprint`" : "declare it as that type";
  return `Generic code is checked once, for every type that ${quote(given)} may be. Constrain it to types that convert, ${way}, or test it with ${quote(`v, ok := any(x).(${wanted.text})`)}.`;
}

function pointerToInterface(given: GoType, wanted: GoType): string | false {
  if (given.kind !== "pointer" || given.elem?.kind !== "interface") return false;
  const inner =
    wanted.kind === "pointer" && wanted.elem ? `, or to ${quote(wanted.elem)} and take the address of that copy` : "";
  return `${quote(given)} points to an interface variable, not to the value inside it. Assert the interface itself to ${quote(wanted)}${inner}.`;
}

function channels(given: GoType, wanted: GoType): string | false {
  if (given.kind !== "chan") return false;
  if (identical(given.elem, wanted)) return "It is the channel, not a value from it. Receive one with `<-`.";
  if (wanted.kind !== "chan") return false;
  if (!identical(given.elem, wanted.elem))
    return "Channels match only if their elements have the very same type. Declare both alike, or forward the values in a goroutine.";
  return given.direction
    ? `A channel that can only ${given.direction} never gets the other direction back. Keep the two-way channel that \`make\` gave, or ask for ${quote(given)}.`
    : "Two defined types are distinct, even when they are defined from the same one. Convert it.";
}

async function oneOrMany(given: GoType, wanted: GoType, program: Program): Promise<string | false> {
  const fits = async (from?: GoType, to?: GoType): Promise<boolean> =>
    from !== undefined && to !== undefined && (await program.relation(from, to)).assignable;
  const isList = ({ kind }: GoType): boolean => kind === "slice" || kind === "array";
  if (isList(wanted) && wanted.elem?.basic !== "byte" && (await fits(given, wanted.elem)))
    return `One value is not a list of one. Write ${quote(`${wanted.text}{x}`)}, or \`append\` it to a slice.`;
  const elementFits = wanted.untyped ? await fits(wanted, given.elem) : await fits(given.elem, wanted);
  if (!(isList(given) || given.kind === "map") || !elementFits) return false;
  const join = wanted.kind === "string" && isList(given) ? ", or join them with `strings.Join`" : "";
  return `It is the whole collection, not one of its elements. Index it, or loop over it${join}.`;
}

function truthValues(given: GoType, wanted: GoType): string | false {
  if (given.kind === "bool" && isNumber(wanted))
    return "A `bool` is not a number in Go. Choose the number with an `if`.";
  if (wanted.kind !== "bool" || given.kind === "bool") return false;
  return `No other value counts as true or false in Go. ${testFor(given)}`;
}

/** How to make a condition of a value. */
export function testFor(type: GoType, code = "x"): string {
  if (isNumber(type)) return `Compare it, as in ${quote(`${code} != 0`)}.`;
  if (type.kind === "string") return `Compare it, as in ${quote(`${code} != ""`)}.`;
  if (type.kind === "slice" || type.kind === "map") return `Test its length, as in ${quote(`len(${code}) > 0`)}.`;
  if (type.kind === "struct" || type.kind === "array")
    return "Test one of its parts, or compare it with its zero value.";
  return `Compare it, as in ${quote(`${code} != nil`)}.`;
}

function iterators(given: GoType, wanted: GoType): string | false {
  return (
    isIterator(given) &&
    ["slice", "map"].includes(wanted.kind) &&
    `${ITERATOR} \`${wanted.kind}s.Collect\` gathers them.`
  );
}

export const ITERATOR = "An iterator is a function that gives its values one by one to a `range`.";

export function isIterator({ kind, params = [], results = [] }: GoType): boolean {
  const yielded = params.length === 1 && results.length === 0 ? params[0]?.type : undefined;
  return kind === "func" && yielded?.kind === "func" && yielded.results?.[0]?.type.kind === "bool";
}

export async function whyUnread(program: Program, given: GoType, wanted: GoType): Promise<string | false> {
  if (given.kind !== "interface" || (wanted.kind !== "string" && !isText(wanted))) return false;
  const reads = (await program.methods(given)).some(({ name, type }) => name === "Read" && type.params?.length === 1);
  return (
    reads &&
    "A reader is a stream, not its contents. Read them with `io.ReadAll`, which can fail, or hand the reader to a decoder."
  );
}

/** A struct that holds the wanted value, or is to hold the given one. */
async function wrappers(given: GoType, wanted: GoType, program: Program): Promise<string | false> {
  const [from, to] = [pointee(given), pointee(wanted)];
  if (from.kind === "struct") {
    const fields = (await program.fields(from)).filter(({ type }) => identical(type, wanted));
    const methods = (await methodsOnVariable(program, given)).filter(({ type }) => identical(soleResult(type), wanted));
    const ways = [...fields, ...methods].filter(
      (member) => member.exported || member.declaration?.path.startsWith("/") === false,
    );
    const names = ways.map(({ name, kind }) => quote(kind === "method" ? `.${name}()` : `.${name}`));
    const valid = (await program.fields(from)).some(({ name }) => name === "Valid") ? ", after a look at `Valid`" : "";
    return (
      names.length > 0 &&
      `A struct does not stand for any of its parts. ${listed(names.slice(0, 4), "or")} gives ${aType(wanted)}${valid}.`
    );
  }
  if (to.kind !== "struct") return false;
  const fields = await program.fields(to);
  if (fields.length === 0 && !to.named)
    return `${quote(to)} holds no data, and its one value is written ${quote(`${to.text}{}`)}.`;
  const fits = await Promise.all(fields.map(async ({ type }) => (await program.relation(given, type)).assignable));
  const [holder, ...others] = fields.filter(({ exported }, index) => exported && fits[index]);
  if (!holder || others.length > 0) return false;
  const rest = fields.filter((field) => field !== holder && field.exported);
  return `Go wraps no value in a struct by itself. Write ${quote(`${to.text}{${holder.name}: x}`)}${rest.length > 0 ? `, and set ${someNames(rest)} as needed` : ""}.`;
}

function bytes(given: GoType, wanted: GoType): string | false {
  const isBytes = ({ kind, elem }: GoType): boolean =>
    (kind === "slice" || kind === "array") && elem?.identity === "uint8";
  if (isBytes(wanted) && given.identity === "uint8") return "One byte is not a list of one. Write `[]byte{x}`.";
  if (isBytes(wanted) && isNumber(given)) {
    const [digits, binary] = isInteger(given) ? ["AppendInt", ""] : ["AppendFloat", " of `math.Float64bits`"];
    return `A number has no one form as bytes. \`strconv.${digits}\` gives its digits, and \`binary.BigEndian.AppendUint64\`${binary} or its kin its binary form.`;
  }
  if (isBytes(given) && isNumber(wanted))
    return "Bytes can hold a number in several ways. Parse digits with `strconv`, as in `strconv.Atoi(string(b))`, or read a binary form with `binary.BigEndian.Uint64` or its kin.";
  if (isBytes(wanted) && !isBasic(given))
    return "Only a string converts to bytes. Anything else has to be encoded, as by `json.Marshal` or `binary.Append`.";
  return (
    isBytes(given) &&
    pointee(wanted).kind === "struct" &&
    "Go does not lay a struct over bytes. Decode them, as with `json.Unmarshal` or `binary.Read`."
  );
}

function records(given: GoType, wanted: GoType): string | false {
  const [from, to] = [pointee(given), pointee(wanted)];
  if (isNamed(from, "time", "Time") && isNumber(wanted))
    return "A `time.Time` is a moment, not a count. `Unix` and `UnixMilli` give one since 1970, and `Sub` the time since another moment.";
  if (isNamed(to, "time", "Time") && isNumber(given))
    return "A `time.Time` is a moment, not a count. `time.Unix` and `time.UnixMilli` make one from a timestamp, and `Add` from a duration.";
  if (to.named?.package === "math/big" && isNumber(given))
    return `${quote(to)} is a struct, so numbers do not convert to it. Make one with ${quote(`big.New${to.named.name}`)}.`;
  if (from.named?.package === "math/big" && isNumber(wanted))
    return `${quote(from)} is a struct, so it does not convert to a number. Its methods, such as \`Int64\` and \`Float64\`, give one if it fits.`;
  if (isNamed(from, "reflect", "Value"))
    return "A `reflect.Value` describes a value and is not that value. Get it with `Interface()` and a type assertion, or with a method such as `Int`.";
  if (isNamed(to, "reflect", "Value")) return "A `reflect.Value` describes a value. Make one with `reflect.ValueOf`.";
  return (
    [from.kind, to.kind].toSorted().join() === "map,struct" &&
    "A struct's fields are fixed when the program is compiled and a map's keys are not, so neither converts to the other. Copy each value by name."
  );
}

function text(given: GoType, wanted: GoType): string | false {
  if (wanted.kind !== "string") return false;
  if (isError(given)) return "Its `Error` method gives its text.";
  const address = given.kind === "pointer" ? " (`%p` for the address)" : "";
  return `Only bytes and runes convert to a string. Format anything else with \`fmt.Sprintf\`${address}, select the field that you mean, or give the type a \`String\` method.`;
}

function pointers(given: GoType, wanted: GoType): string | false {
  if (given.kind === "pointer" && wanted.kind === "pointer")
    return "A pointer converts only if what it points to has the same underlying type. Convert or copy the value into a variable of the wanted type, and point to that.";
  return (
    ((given.kind === "pointer" && isInteger(wanted)) || (isInteger(given) && wanted.kind === "pointer")) &&
    "A pointer is not a number in Go, and the absent one is `nil`."
  );
}

/** For a value of an embedded struct where the one that embeds it is wanted. */
export function whyNoDowncast(inner: GoType, outer: GoType): string {
  const [from, to] = [quote(pointee(inner)), quote(pointee(outer))];
  return `Embedding is not inheritance: ${from} knows nothing of the ${to} that may hold it. Keep the value in an interface and assert that, or build a new ${to} around it.`;
}
