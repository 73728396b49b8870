import { ASSERTION_RULES } from "./assertion/index.ts";
import { MIGRATION_RULES } from "./migration/index.ts";
import { argumentCount } from "./mismatch/argument-count.ts";
import { assignmentCount } from "./mismatch/assignment-count.ts";
import { callAsValue } from "./mismatch/call-as-value.ts";
import { collectionMismatch } from "./mismatch/collection-mismatch.ts";
import { compileError } from "./mismatch/compile-error.ts";
import { constantOverflow } from "./mismatch/constant-overflow.ts";
import { definedType } from "./mismatch/defined-type.ts";
import { doesNotImplement } from "./mismatch/does-not-implement.ts";
import { duplicateLabel } from "./mismatch/duplicate-label.ts";
import { duplicateName } from "./mismatch/duplicate-name.ts";
import { durationArithmetic } from "./mismatch/duration-arithmetic.ts";
import { fromString } from "./mismatch/from-string.ts";
import { functionMismatch } from "./mismatch/function-mismatch.ts";
import { importCycle } from "./mismatch/import-cycle.ts";
import { indexOutOfRange } from "./mismatch/index-out-of-range.ts";
import { invalidConstraint } from "./mismatch/invalid-constraint.ts";
import { invalidConversion } from "./mismatch/invalid-conversion.ts";
import { invalidLiteral } from "./mismatch/invalid-literal.ts";
import { invalidMethod } from "./mismatch/invalid-method.ts";
import { invalidOperand } from "./mismatch/invalid-operand.ts";
import { invalidOperator } from "./mismatch/invalid-operator.ts";
import { invalidType } from "./mismatch/invalid-type.ts";
import { mapElementField } from "./mismatch/map-element-field.ts";
import { memberOfType } from "./mismatch/member-of-type.ts";
import { missingAssertion } from "./mismatch/missing-assertion.ts";
import { missingMember } from "./mismatch/missing-member.ts";
import { needlessAssertion } from "./mismatch/needless-assertion.ts";
import { neverNil } from "./mismatch/never-nil.ts";
import { newerGo } from "./mismatch/newer-go.ts";
import { notAssignable } from "./mismatch/not-assignable.ts";
import { numberMismatch } from "./mismatch/number-mismatch.ts";
import { pointerForValue } from "./mismatch/pointer-for-value.ts";
import { pointerToInterface } from "./mismatch/pointer-to-interface.ts";
import { resultMismatch } from "./mismatch/result-mismatch.ts";
import { returnCount } from "./mismatch/return-count.ts";
import { structMismatch } from "./mismatch/struct-mismatch.ts";
import { swappedNames } from "./mismatch/swapped-names.ts";
import { swappedValues } from "./mismatch/swapped-values.ts";
import { toString } from "./mismatch/to-string.ts";
import { typeInference } from "./mismatch/type-inference.ts";
import { typeMismatch } from "./mismatch/type-mismatch.ts";
import { typeParameterOperation } from "./mismatch/type-parameter-operation.ts";
import { typeParameterZero } from "./mismatch/type-parameter-zero.ts";
import { unboundTypeSwitch } from "./mismatch/unbound-type-switch.ts";
import { uninstantiatedType } from "./mismatch/uninstantiated-type.ts";
import { unsatisfiedConstraint } from "./mismatch/unsatisfied-constraint.ts";
import { valueAsType } from "./mismatch/value-as-type.ts";
import { valueForPointer } from "./mismatch/value-for-pointer.ts";
import { variadicSpread } from "./mismatch/variadic-spread.ts";
import { RECEIVER_WARNING_RULES } from "./receiver/index.ts";
import { mapElementMethod } from "./receiver/map-element-method.ts";
import { pointerMethod } from "./receiver/pointer-method.ts";
import type { Rule } from "./rule.ts";
import { TYPED_NIL_RULES } from "./typed-nil/index.ts";

/** Every rule. A compile error goes to the first that recognises it, so where two could apply, the narrower comes first. */
export const RULES: readonly Rule[] = [
  // What a changed declaration left behind. The old one beside the new says more than the error does.
  ...MIGRATION_RULES,

  // Causes whose errors would pass for mistakes of their own.
  newerGo,
  invalidMethod,
  memberOfType,
  swappedNames,
  swappedValues,
  indexOutOfRange,

  // Errors that no change to one value repairs.
  importCycle,
  duplicateLabel,
  valueAsType,
  assignmentCount,
  returnCount,
  callAsValue,
  mapElementField,
  mapElementMethod,
  uninstantiatedType,
  typeInference,
  resultMismatch,
  unsatisfiedConstraint,
  typeParameterZero,
  typeParameterOperation,
  neverNil,
  pointerToInterface,
  needlessAssertion,
  unboundTypeSwitch,
  missingAssertion,
  doesNotImplement,

  // A value of the wrong type. These share one search for fixes, and differ in what they explain.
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

  // What is left has no fix, and is explained.
  invalidConversion,
  typeMismatch,
  missingMember,
  argumentCount,
  invalidOperator,
  invalidOperand,
  invalidLiteral,
  invalidType,
  invalidConstraint,
  notAssignable,
  duplicateName,
  compileError,

  // Mistakes that compile.
  ...TYPED_NIL_RULES,
  ...RECEIVER_WARNING_RULES,
  ...ASSERTION_RULES,
];
