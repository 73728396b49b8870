import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { composed, editBefore, spanBefore } from "../../src/review/load/offsets.ts";
import { applyEdits } from "../../src/syntax/edits.ts";

const text = fc.string({ unit: fc.constantFrom("a", "b", "é", "🌍", "\r\n"), maxLength: 4 });

/** A file made of stretches that stay, each followed by one that an edit replaces. */
const editedFile = fc
  .array(fc.record({ kept: text.filter(Boolean), removed: text, added: text }), { minLength: 1 })
  .map((parts) => {
    let [before, after] = [0, 0];
    const stretches = parts.map(({ kept, removed, added }) => {
      const size = Buffer.byteLength(kept);
      const stretch = {
        before: { path: "a.go", start: before, end: before + size },
        after: { path: "a.go", start: after, end: after + size },
        edit: { path: "a.go", start: before + size, end: before + size + Buffer.byteLength(removed), text: added },
      };
      [before, after] = [stretch.edit.end, stretch.after.end + Buffer.byteLength(added)];
      return stretch;
    });
    return {
      content: Buffer.from(parts.map(({ kept, removed }) => kept + removed).join("")),
      stretches,
      edits: stretches.map(({ edit }) => edit),
    };
  });

test("text that stayed maps back to where it was, and an edit of it gives the same file either way", () => {
  const property = fc.property(editedFile, fc.nat(), ({ content, stretches, edits }, pick) => {
    const { before, after } = stretches[pick % stretches.length];
    const later = { ...after, text: "new" };

    expect(spanBefore(after, edits)).toEqual(before);
    expect(applyEdits(content, [...edits, editBefore(later, edits)])).toEqual(
      applyEdits(applyEdits(content, edits), [later]),
    );
  });
  fc.assert(property, { seed: 1 });
});

test("two rounds of edits give the same file as their composition", () => {
  const cuts = fc.array(fc.record({ gap: fc.nat(6), size: fc.nat(6), added: text }));
  const property = fc.property(editedFile, cuts, ({ content, edits }, wishes) => {
    const edited = applyEdits(content, edits);
    const boundaries = Array.from(edited.toString()).reduce(
      (offsets, character) => [...offsets, offsets.at(-1) + Buffer.byteLength(character)],
      [0],
    );
    let index = -1;
    const later = wishes
      .map(({ gap, size, added }) => {
        const start = boundaries[(index += gap + 1)];
        return { path: "a.go", start, end: boundaries[(index += size)], text: added };
      })
      .filter(({ end }) => end !== undefined);

    expect(applyEdits(content, composed(edits, later, edited))).toEqual(applyEdits(edited, later));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("an edit inside new text has no place in the file as it was", () => {
  const applied = [{ path: "a.go", start: 2, end: 2, text: "int64(" }];

  expect(editBefore({ path: "a.go", start: 3, end: 3, text: "x" }, applied)).toBeUndefined();
  expect(editBefore({ path: "a.go", start: 8, end: 8, text: "x" }, applied)).toMatchObject({ start: 2, end: 2 });
});
