import { deprecationOf, displayName, keyOf, type Declaration } from "./declaration.ts";
import type { ChangeModel } from "./model.ts";
import type { ModuleLine } from "./modules.ts";

const MOST_LINES_SHOWN = 12;

/** A declaration or module that the change altered, as a finding about its uses shows it. */
export interface Changed {
  /** The same for all of its uses, on every target and in every push. */
  key: string;
  name: string;
  was: string;
  now?: string;
  deprecation?: string;
  /** The line that changed it. */
  cause?: { path: string; line: number; side: "head" | "base"; message: string };
}

export function changedOf(model: ChangeModel, old: Declaration, now: Declaration | undefined): Changed {
  const name = displayName(old);
  return {
    key: keyOf(old),
    name,
    was: shown(old),
    now: now && shown(now),
    deprecation: deprecationOf(old),
    cause: causeOf(model, old, now),
  };
}

export function requirementCause(model: ChangeModel, { path, line }: ModuleLine, what: string): Changed["cause"] {
  return { path: model.setting.goMod, line, side: "head", message: `This version of \`${path}\` ${what}` };
}

function causeOf(model: ChangeModel, old: Declaration, now: Declaration | undefined): Changed["cause"] {
  const name = `\`${displayName(old)}\``;
  const required = model.requirementOf(old.package);
  if (required) return requirementCause(model, required, now ? `changes ${name}` : `no longer has ${name}`);
  const { change, base } = model.setting;
  const at = now && model.setting.reviewed(now.at);
  const line = now && at && change.firstChangedLine({ ...at, end: at.start + restOfHeader(now) });
  if (now && line !== undefined) {
    const heir = `\`${displayName(now, old.package)}\``;
    return {
      path: now.at.path,
      line,
      side: "head",
      message: `${name} ${heir === name ? "changed" : `became ${heir}`} here`,
    };
  }
  const first = base.file(old.at.path)?.position(old.at.start).line ?? 0;
  const removed = change.baseDiff(old.at.path)?.firstRemoved(first, first + old.header.split("\n").length - 1);
  if (removed === undefined) return undefined;
  return {
    path: old.at.path,
    line: removed,
    side: "base",
    message: `${name} was ${now ? "declared" : "removed"} here`,
  };
}

/** How many bytes of the header there are from the name on. */
function restOfHeader({ header, name }: Declaration): number {
  return Buffer.byteLength(header.slice(header.search(new RegExp(`\\b${name}\\b|$`))));
}

function shown({ header }: Declaration): string {
  const lines = header.split(/\r?\n/);
  return (
    lines.length > MOST_LINES_SHOWN ? [...lines.slice(0, MOST_LINES_SHOWN - 2), "\t// …", ...lines.slice(-1)] : lines
  ).join("\n");
}
