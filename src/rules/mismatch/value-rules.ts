import { pointerMethod } from "../receiver/pointer-method.ts";
import type { ErrorRule } from "../rule.ts";
import { collectionMismatch } from "./collection-mismatch.ts";
import { constantOverflow } from "./constant-overflow.ts";
import { definedType } from "./defined-type.ts";
import { durationArithmetic } from "./duration-arithmetic.ts";
import { fromString } from "./from-string.ts";
import { functionMismatch } from "./function-mismatch.ts";
import { numberMismatch } from "./number-mismatch.ts";
import { pointerForValue } from "./pointer-for-value.ts";
import { structMismatch } from "./struct-mismatch.ts";
import { toString } from "./to-string.ts";
import { valueForPointer } from "./value-for-pointer.ts";
import { variadicSpread } from "./variadic-spread.ts";

/** The rules for a value of the wrong type. They share one search for fixes, and differ in what they explain. */
export const VALUE_RULES: ErrorRule[] = [
  pointerMethod,
  constantOverflow,
  durationArithmetic,
  numberMismatch,
  variadicSpread,
  pointerForValue,
  valueForPointer,
  definedType,
  toString,
  fromString,
  functionMismatch,
  structMismatch,
  collectionMismatch,
];
