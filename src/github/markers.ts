// GitHub is the only record. What a later job must know travels in what this one posts, in the formats below.
import { createHash } from "node:crypto";
import * as z from "zod";

const version = z.literal(1);
const ids = z.array(z.string());

const commentMarker = z.object({
  v: version,
  findings: ids,
  /** For each finding on the comment's own lines, where it is among them. */
  spots: z.record(z.string(), z.string()).default({}),
  /** The fixes that the comment's suggestion block makes. */
  suggested: z.array(z.object({ finding: z.string(), rule: z.string(), fix: z.string() })).default([]),
  /** For a comment that is kept up to date, the id of its text. */
  wording: z.string().optional(),
  retired: z.enum(["fixed", "replaced"]).optional(),
});

const reviewMarker = z.object({
  v: version,
  review: z.string(),
  /** Findings told in the review's body for want of a line to comment on. */
  listed: ids.default([]),
  /** Findings told there because GitHub refused their comment. */
  refused: ids.default([]),
});

const runMarker = z.object({
  v: version,
  /** A check run of the merge queue has none. */
  pull: z.int().optional(),
  /** The id of the base branch's name. */
  base: z.string().optional(),
  /** The delivery that asked for this run. */
  rerun: z.string().optional(),
  /** Comments were held back until the pull request is ready for review. */
  draft: z.boolean().optional(),
  /** The button has made its commit. */
  applied: z.boolean().optional(),
});

export type CommentMarker = z.infer<typeof commentMarker>;
export type ReviewMarker = z.infer<typeof reviewMarker>;
export type RunMarker = z.infer<typeof runMarker>;

/** Only a body's last line counts. Ours always comes after the quoted source, so that cannot forge one. */
const LAST_LINE_MARKER = /(?:^|\n)<!-- typemend (?<json>[^\n]*) -->\s*$/;

/** A short, stable name for any text, which is safe wherever a marker goes. */
export function idOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
}

export function withMarker(body: string, marker: CommentMarker | ReviewMarker): string {
  return `${body}\n\n<!-- typemend ${JSON.stringify(marker)} -->`;
}

export function withoutMarker(body: string): string {
  return body.replace(LAST_LINE_MARKER, "").trimEnd();
}

export function commentMarkerIn(body: string): CommentMarker | undefined {
  return parse(commentMarker, LAST_LINE_MARKER.exec(body)?.groups?.json);
}

export function reviewMarkerIn(body: string): ReviewMarker | undefined {
  return parse(reviewMarker, LAST_LINE_MARKER.exec(body)?.groups?.json);
}

/** A check run's marker is its `external_id`. */
export function runMarkerIn(externalId: string | null): RunMarker | undefined {
  return parse(runMarker, externalId ?? undefined);
}

function parse<Marker>(schema: z.ZodType<Marker>, json = ""): Marker | undefined {
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
