import fs from "node:fs";
import path from "node:path";
import { Failure } from "../../failure.ts";
import type { Runner, Submodule } from "../../runner/runner.ts";
import { SourceFile } from "../../syntax/node.ts";
import { isVendored } from "../scope/import-graph.ts";

const GENERATED = /^\/\/ Code generated .* DO NOT EDIT\.\r?$/m;

/** The repository's files in one state: those on disk, each read once, under an overlay. */
export class Sources {
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly since = Date.now();

  constructor(
    private readonly checkout: Pick<Runner, "root" | "confined"> & { submodules?: readonly Submodule[] },
    /** Every file that differs from the disk. One without content is removed. */
    readonly overlay: ReadonlyMap<string, Buffer | undefined> = new Map(),
    private readonly below?: Sources,
  ) {}

  /** A state in which these files differ from this one. */
  with(files: ReadonlyMap<string, Buffer | undefined>): Sources {
    return new Sources(this.checkout, new Map([...this.overlay, ...files]), this);
  }

  file(name: string): SourceFile | undefined {
    const isSameBelow =
      this.overlay.has(name) === this.below?.overlay.has(name) &&
      this.overlay.get(name) === this.below.overlay.get(name);
    if (isSameBelow) return this.below.file(name);
    if (!this.files.has(name)) {
      const content = this.overlay.has(name) ? this.overlay.get(name) : this.read(name);
      this.files.set(name, content && new SourceFile(name, content));
    }
    return this.files.get(name);
  }

  /** Whether a file is the repository's own, so that a fix may edit it. */
  isEditable(name: string): boolean {
    return this.whyNotEditable(name) === undefined;
  }

  /** What a file is, if it is not the repository's own. */
  whyNotEditable(name: string): string | undefined {
    if (!this.file(name)) return "is outside the repository";
    if (isVendored(name)) return "is vendored";
    if (this.checkout.submodules?.some((submodule) => name.startsWith(`${submodule.path}/`)))
      return "is in a submodule";
    if (this.isGenerated(name)) return "is generated";
    return this.overlay.has(name) || this.realPath(name) === path.join(this.checkout.root, name)
      ? undefined
      : "is a link";
  }

  isGenerated(name: string): boolean {
    const file = this.file(name);
    const header = file?.slice(0, Math.max(file.bytes.indexOf("\npackage "), 0)) ?? "";
    return GENERATED.test(header.replace(/^\uFEFF/, ""));
  }

  /** Those on the disk. */
  goFilesIn(dir: string): string[] {
    return this.namesIn(dir)
      .filter((name) => name.endsWith(".go"))
      .map((name) => path.posix.join(dir, name));
  }

  /** The entries of a folder on the disk. None for one that is missing or may not be read. */
  namesIn(dir: string): string[] {
    const real = this.realPath(dir);
    if (real === undefined || (this.checkout.confined && !isInside(path.relative(this.checkout.root, real)))) return [];
    return fs.statSync(real).isDirectory() ? fs.readdirSync(real) : [];
  }

  private read(name: string): Buffer | undefined {
    const real = name === "" || !isInside(name) ? undefined : this.realPath(name);
    if (real === undefined || (this.checkout.confined && !isInside(path.relative(this.checkout.root, real))))
      return undefined;
    if (!fs.statSync(real).isFile()) return undefined;
    const content = fs.readFileSync(real);
    // The checker reads the file too, and its positions hold only if both saw the same bytes.
    const changedAt = Math.floor(fs.statSync(real).ctimeMs);
    if (this.since < changedAt && changedAt <= Date.now()) {
      throw new Failure(`\`${name}\` was saved during the review. Run it again.`);
    }
    return content;
  }

  private realPath(name: string): string | undefined {
    const file = path.join(this.checkout.root, name);
    return fs.existsSync(file) ? fs.realpathSync(file) : undefined;
  }
}

function isInside(relative: string): boolean {
  return !path.isAbsolute(relative) && relative.split(/[\\/]/)[0] !== "..";
}
