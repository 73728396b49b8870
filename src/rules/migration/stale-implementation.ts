import type { CompileError, GoObject, MissingMethod } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { forwardNewMethod } from "../../repair/migration/forwarding.ts";
import { followSignature } from "../../repair/migration/signatures.ts";
import { sketch, type Sketch } from "../../repair/migration/sketch.ts";
import { alignParams, hasSameParams, hasSameResults, type Pair } from "../../semantic/change/alignment.ts";
import { changedOf, type Changed } from "../../semantic/change/changed.ts";
import { paramsOf } from "../../semantic/change/declaration.ts";
import { shapeOf } from "../../semantic/change/definitions.ts";
import type { ChangeModel } from "../../semantic/change/model.ts";
import { calleeOf, pairOf } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { pointee } from "../../semantic/kinds.ts";
import { callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import type { ErrorDiagnosis, ErrorRule } from "../rule.ts";
import { attempt, differences, nameOf } from "./wording.ts";

const example = (wanted: string, given: string): string =>
  `package example\n\ntype Sink interface {\n\tPut(${wanted}) int\n}\n\ntype counter struct{}\n\nfunc (counter) Put(${given}) int { return len(text) }\n\nvar Default Sink = counter{}\n`;

export const staleImplementation: ErrorRule = {
  name: "stale-implementation",
  family: "migration",
  severity: "error",
  doc: {
    summary: "An interface's method or a function type changed, and an implementation did not",
    problem: "A type no longer implements its interface, or a function no longer has the type that its place wants.",
    reason:
      "Signatures must be identical. The fix makes the same change to the method, function or literal, and a wrapper " +
      "forwards what is new. Where the implementation changed and an interface of your own did not, the interface follows.",
    before: example("text string, flush bool", "text string, flush bool"),
    wrong: example("text string", "text string, flush bool"),
    right: example("text string", "text string"),
    silent:
      "There is no fix if the body reads a removed parameter, if a new method needs a body, or if the implementation is generated.",
  },
  async diagnose(error, context) {
    const node = context.change && context.file(error.at.path)?.nodeAt(error.at);
    if (!node || !context.change) return undefined;
    const { given, wanted } = await typesOf(error, node, context);
    if (!given || !wanted) return undefined;
    if (wanted.kind === "interface") return ofMethods(node, given, wanted, context, context.change);
    return wanted.kind === "func" && given.kind === "func"
      ? ofFunction(error, node, given, wanted, context, context.change)
      : undefined;
  },
};

async function typesOf(
  error: CompileError,
  node: Node,
  { program }: RuleContext,
): Promise<{ given?: GoType; wanted?: GoType }> {
  if (error.code !== "ImpossibleAssert") return { given: error.given, wanted: error.wanted?.type };
  const around = node.closest("type_assertion_expression", "type_switch_statement");
  const [type, value] =
    around?.type === "type_switch_statement"
      ? [node, around.field("value")]
      : [around?.field("type"), around?.field("operand")];
  const [given, wanted] = await Promise.all(
    [type, value].map(async (part) => part && (await program.expression(part))?.type),
  );
  return { given, wanted };
}

/** A method that changed on one side, with the method of the other side that must follow. */
interface Lag {
  pair?: Pair;
  leader: GoObject;
  follower?: GoObject;
}

async function ofMethods(
  at: Node,
  given: GoType,
  wanted: GoType,
  context: RuleContext,
  model: ChangeModel,
): Promise<ErrorDiagnosis | undefined> {
  const { program } = context;
  const missing = (await program.missingMethods(given, wanted)).filter(({ reason }) => reason !== "pointerReceiver");
  const methods =
    missing.length > 0
      ? await program.methods(given.kind === "interface" ? given : await program.pointerTo(pointee(given)))
      : [];
  const lags = await Promise.all(missing.map((method) => lagOf(method, methods, model)));
  const known = lags.filter((lag) => lag !== undefined);
  const contract = await pairOf(wanted.named, model);
  const pair = known.find((lag) => lag.pair)?.pair ?? (await ownerOf(known[0]?.leader, model)) ?? contract;
  if (!pair || known.length === 0 || known.length < lags.length) return undefined;
  // A type that lacks most of an interface was never meant to implement it.
  if (known.every((lag) => !lag.pair) && (context.isChanged(at) || !contract)) return undefined;

  const { candidates, obstacle } = await attempt(context, (it) =>
    sketch(it, at, async (fix) => {
      for (const lag of known) {
        if (lag.pair) await follow(fix, lag, lag.pair);
        else await forwardNewMethod(fix, given, wanted, lag.leader);
      }
    }),
  );
  const told = known.map((lag) => {
    if (!lag.pair) return `${quote(lag.leader.name)} is new in ${quote(wanted)}`;
    const { was, now } = lag.pair;
    const changes = [...(was.name === now.name ? [] : [`was renamed to ${quote(now.name)}`]), ...differences(lag.pair)];
    return `${nameOf(was)} ${listed(changes) || "has other types"}`;
  });
  return {
    at,
    message: `${quote(given)} no longer implements ${quote(wanted)}: ${told.join("; ")}`,
    explanation: obstacle,
    candidates,
    changed: changedOf(model, pair.was, pair.now),
  };
}

/** The interface that declares a method, beside its predecessor. */
function ownerOf(method: GoObject | undefined, model: ChangeModel): Promise<Pair | undefined> {
  return pairOf(method?.receiver?.named, model);
}

async function lagOf(
  { wanted, given }: MissingMethod,
  methods: GoObject[],
  model: ChangeModel,
): Promise<Lag | undefined> {
  const pair = await pairOf(wanted, model);
  if (pair && hasChanged(pair)) {
    const follower = given ?? methods.find(({ name }) => name === pair.was.name);
    return follower && { pair, leader: wanted, follower };
  }
  for (const leader of given ? [given] : methods) {
    const own = await pairOf(leader, model);
    if (own?.was.name === wanted.name && hasChanged(own)) return { pair: own, leader, follower: wanted };
  }
  const owner = pair || given ? undefined : await ownerOf(wanted, model);
  return owner && { leader: wanted };
}

function hasChanged(pair: Pair): boolean {
  const { matcher, was, now } = pair;
  return (
    was.name !== now.name ||
    !matcher.isSameType(shapeOf(was), was, shapeOf(now), now) ||
    !hasSameParams(pair) ||
    !hasSameResults(pair)
  );
}

async function follow(fix: Sketch, { leader, follower }: Lag, pair: Pair): Promise<void> {
  const node = declarationOf(follower, fix.draft.context);
  const name = node?.field("name");
  if (!follower || !node || !name) withhold("the method that must follow is generated or not in the repository");
  if (name.text !== leader.name) {
    fix.draft.replace(name, leader.name);
    const doc = new RegExp(`^\\s*// ${name.text}\\b`).exec(node.file.line(node.file.lineWithComments(node.line)))?.[0];
    const end = node.file.lineStart(node.file.lineWithComments(node.line)) + Buffer.byteLength(doc ?? "");
    if (doc) fix.draft.replace({ path: node.path, start: end - (name.end - name.start), end }, leader.name);
  }
  const sources = follower.type.params?.length === paramsOf(pair.was).length ? alignParams(pair) : undefined;
  fix.actions.push("make the same change to each implementation");
  await followSignature(fix, { node, given: follower.type, wanted: leader.type, sources });
}

function declarationOf(object: GoObject | undefined, context: RuleContext): Node | undefined {
  const at = object?.declaration;
  const name = at && context.isEditable(at.path) ? context.file(at.path)?.nodeAt(at) : undefined;
  if (name?.parent?.field("parameters")) return name.parent;
  const definition = name?.closest("short_var_declaration", "var_spec", "block");
  const [value, second] = (definition?.field("right") ?? definition?.field("value"))?.children ?? [];
  return value?.type === "func_literal" && !second ? value : undefined;
}

async function ofFunction(
  error: CompileError,
  at: Node,
  given: GoType,
  wanted: GoType,
  context: RuleContext,
  model: ChangeModel,
): Promise<ErrorDiagnosis | undefined> {
  const { program } = context;
  const [call, declared] = [callAround(at), error.wanted?.declaration];
  const holder = declared && (await program.expression(declared))?.object;
  const pairs = [
    await pairOf(wanted.named, model),
    await pairOf(holder, model),
    call && (await calleeOf(call, context)),
  ];
  const pair = pairs.find((one) => one && hasChanged(one));
  const object = at.type === "func_literal" ? undefined : (await program.expression(at))?.object;
  const node = at.type === "func_literal" ? at : declarationOf(object, context);
  const header = node?.field("parameters");
  if (!pair || identical(given.underlying, wanted.underlying) || (header && context.isChanged(header)))
    return undefined;
  const isOwn =
    pair !== pairs[2] && given.params?.length === paramsOf(pair.was).length && !(declared && sameSpan(declared, at));
  const { candidates, obstacle } = await attempt(context, (it) =>
    sketch(it, at, async (fix) => {
      fix.actions.push("make the same change to each function");
      if (!node) withhold("the function is generated or not in the repository");
      await followSignature(fix, { node, given, wanted, sources: isOwn ? alignParams(pair) : undefined });
    }),
  );
  const changed: Changed = changedOf(model, pair.was, pair.now);
  const verb = pair === pairs[2] ? "now takes" : "is now";
  return {
    at: header && node === at ? header : at,
    message: `${nameOf(pair.now)} ${verb} a ${quote(wanted.underlying)}`,
    explanation: obstacle,
    candidates,
    changed,
  };
}
