// Declarations of a small module are mutated. Each review must agree with a check of whole packages on errors,
// and with a review of everything on warnings.
import { expect, test } from "@jest/globals";
import { withDepot } from "../bench/scope/depot.ts";
import { judgeClone, tellCulprit } from "../bench/scope/run.ts";

// In so small a module, one mutant often brings the users of another under review. The subtle kinds go alone.
test.each([
  { kinds: ["promotion: hidden by a method"], count: 42, perReview: 1 },
  { kinds: ["promotion: hidden by a field", "promotion: ambiguous", "embedding"], count: 48, perReview: 1 },
  { kinds: ["alias", "method", "interface", "struct"], count: 70, perReview: 1 },
  { kinds: ["type: field", "variable", "flow"], count: 67, perReview: 1 },
  { kinds: ["constant", "generics"], count: 80, perReview: 2 },
  { kinds: ["platform", "test file"], count: 50, perReview: 1 },
  { kinds: ["name", "type"], count: 70, perReview: 3 },
])("no review of a mutant differs from its judges: $kinds", (sampling) =>
  withDepot(async (clone) => {
    const { mutants, errors, culprits } = await judgeClone(clone, { seed: "1", ...sampling });

    expect(mutants).toHaveLength(sampling.count);
    expect(errors).toBeGreaterThan(sampling.count / 4);
    expect(culprits.map(tellCulprit).join("\n")).toBe("");
  }),
);
