import type { ErrorRule } from "../rule.ts";
import { assignmentCount } from "./assignment-count.ts";
import { callAsValue } from "./call-as-value.ts";
import { doesNotImplement } from "./does-not-implement.ts";
import { importCycle } from "./import-cycle.ts";
import { mapElementField } from "./map-element-field.ts";
import { mapElementMethod } from "./map-element-method.ts";
import { missingAssertion } from "./missing-assertion.ts";
import { needlessAssertion } from "./needless-assertion.ts";
import { neverNil } from "./never-nil.ts";
import { pointerToInterface } from "./pointer-to-interface.ts";
import { resultMismatch } from "./result-mismatch.ts";
import { returnCount } from "./return-count.ts";
import { typeInference } from "./type-inference.ts";
import { typeParameterOperation } from "./type-parameter-operation.ts";
import { typeParameterZero } from "./type-parameter-zero.ts";
import { unboundTypeSwitch } from "./unbound-type-switch.ts";
import { uninstantiatedType } from "./uninstantiated-type.ts";
import { unsatisfiedConstraint } from "./unsatisfied-constraint.ts";
import { valueAsType } from "./value-as-type.ts";

/** Mistakes that no conversion of one value repairs. Where two could apply, the narrower comes first. */
export const STRUCTURE_RULES: ErrorRule[] = [
  importCycle,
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
];
