import { identical } from "../../checker/go-type.ts";
import { asCall, callAround, unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import { isInteger, isText } from "../../semantic/kinds.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { rankedBy, type Criterion } from "../../fix/ranking.ts";
import { takeAddress } from "./address.ts";
import { adapt, callIt, deferCall, selectMethod } from "./calls.ts";
import { copyElements, sliceArray, toArray } from "./collections.ts";
import { convertNumber, convertPlainly } from "./conversions.ts";
import { box } from "./copy-pointer.ts";
import { dereference } from "./dereference.ts";
import { fromText } from "./from-text.ts";
import { isAssignable, type Goal, type Route, type Stepper, type Value } from "./step.ts";
import { buildLiteral, selectEmbedded } from "./structs.ts";
import { toBytes, toText } from "./to-text.ts";
import { undo } from "./undo.ts";

/** These reach what a value already is or holds. */
const ACCESSES: Stepper[] = [dereference, takeAddress, callIt, selectEmbedded, sliceArray];
/** These make a new value of the wanted type. */
const CHANGES: Stepper[] = [
  convertNumber,
  convertPlainly,
  toText,
  fromText,
  toBytes,
  adapt,
  deferCall,
  selectMethod,
  toArray,
  buildLiteral,
];
const LONGEST = 3;

const CRITERIA: Criterion<Route>[] = [
  { name: "takes the usual way", score: ({ steps }) => steps.some(({ rank }) => rank === "first") },
  { name: "needs no second choice", score: ({ steps }) => !steps.some(({ rank }) => rank === "last") },
];

/** The shortest routes, best first. Taking back something that the author wrote, such as a `&`, goes before adding more. */
export async function findRoutes(value: Value, goal: Goal): Promise<Route[]> {
  if (asksForAddress(value, goal)) return [];
  for (const step of await undo(value, goal)) {
    const routes = await search([{ steps: [step], result: step.result }], goal);
    if (routes.length > 0) return routes;
  }
  return (await search([{ steps: [], result: value }], goal)).filter(({ steps }) => steps.length > 0);
}

/** The fixes that replace the goal's site with the end of each route. */
export async function proposeRoutes(routes: Route[], goal: Goal): Promise<Candidate[]> {
  const proposals = routes.map((route) =>
    propose(goal.context, goal.site, labelOfRoute(route), async (draft) => {
      const code = await route.result.write(draft);
      // A conversion that the author wrote stays, unless the fix has done its job.
      const operand = goal.place?.place === "conversion" ? asCall(goal.site)?.args[0] : undefined;
      const onlyDropsAddress = operand && unaryOperand(operand, "&") && route.steps.length === 1;
      const stays = operand && (onlyDropsAddress === true || !identical(route.result.type, goal.type));
      draft.rewrite(stays ? operand : withParentheses(goal.site), code);
    }),
  );
  return (await Promise.all(proposals)).flat();
}

export function labelOfRoute({ steps }: Route, ...more: string[]): Omit<Candidate, "edits"> {
  return labelOf(
    [...steps.map(({ action }) => action), ...more],
    steps.map(({ consequence }) => consequence),
  );
}

/** `uintptr(&x)` is after the address, which only `unsafe` can give, and not after the number that is stored there. */
export function asksForAddress({ type }: Value, goal: Goal): boolean {
  const isAsked = goal.place?.place === "conversion" && goal.type.basic === "uintptr";
  return isAsked && type.kind === "pointer" && type.elem?.basic !== "uintptr";
}

async function search(start: Route[], goal: Goal): Promise<Route[]> {
  let routes = start;
  for (let length = 0; routes.length > 0; length++) {
    const arrived = await Promise.all(routes.map((route) => hasArrived(route, goal)));
    const done = routes.filter((_, index) => arrived[index]);
    if (done.length > 0 || length === LONGEST) return rankedBy(done, CRITERIA);
    routes = (await Promise.all(routes.map((route) => extend(route, start, goal)))).flat();
  }
  return [];
}

async function hasArrived({ result }: Route, goal: Goal): Promise<boolean> {
  // `string(n)` compiles too, but gives a character.
  if (goal.place?.place === "conversion" && !(isInteger(result.type) && goal.type.kind === "string")) {
    return (await goal.context.program.relation(result.type, goal.type)).convertible;
  }
  const takesText = goal.place?.owner === "copy" || (goal.place?.owner === "append" && callAround(goal.site)?.spread);
  if (takesText && isText(goal.type) && result.type.kind === "string") return true;
  if (goal.place?.place === "index" && isInteger(result.type)) return true;
  return isAssignable(goal, result.type, goal.type);
}

async function extend(route: Route, [origin]: Route[], goal: Goal): Promise<Route[]> {
  const first = origin?.result ?? route.result;
  const visited = [first, ...route.steps.map(({ result }) => result)].map(({ type }) => type.identity);
  const isSource = route.steps.length === 0 || route.result.node !== undefined;
  const nested: Stepper[] = [...(isSource ? [box(findRoutes)] : []), copyElements(findRoutes)];
  const steppers = route.steps.some(({ exact }) => exact) ? ACCESSES : [...ACCESSES, ...CHANGES, ...nested];
  const steps = (await Promise.all(steppers.map(async (stepper) => stepper(route.result, goal)))).flat();
  return steps
    .filter(({ result }) => !visited.includes(result.type.identity))
    .map((step) => ({ steps: [...route.steps, step], result: step.result }));
}
