import type { Listed, Listing, Parameter } from "../../checker/declarations.ts";

/** A package-level declaration, a method or a field, in one version of its package. */
export interface Declaration extends Listed {
  package: string;
  /** Its file. */
  listing: Listing;
}

/** Names a declaration in any version of its package. */
export function keyOf({ package: path, owner, name }: Pick<Declaration, "package" | "owner" | "name">): string {
  return `${path} ${owner} ${name}`;
}

/** `Open` or `Server.Close`. A dependency's has its package's name, and so has any that is not in `home`. */
export function displayName(declaration: Declaration, home?: string): string {
  const isForeign =
    home === undefined ? /^([/\\]|\w:)|(^|\/)vendor\//.test(declaration.at.path) : declaration.package !== home;
  const qualifier = isForeign && declaration.owner === "" ? declaration.listing.packageName : "";
  return [qualifier, declaration.owner, declaration.name].filter(Boolean).join(".");
}

export function isCallable({ kind }: Declaration): boolean {
  return kind === "func" || kind === "method";
}

export function isExported(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

export function paramsOf({ signature }: Declaration): Parameter[] {
  return signature?.params ?? [];
}

export function resultsOf({ signature }: Declaration): Parameter[] {
  return signature?.results ?? [];
}

/** The path of the package that a name stands for in the declaration's file. */
export function importedAs({ listing }: Declaration, name: string): string | undefined {
  return listing.imports.find((spec) => spec.name === name)?.path;
}

/** The paragraph of its doc comment that deprecates it, on one line. */
export function deprecationOf({ doc }: Declaration): string | undefined {
  const paragraphs = doc.split("\n\n");
  const note =
    paragraphs.find((text) => /^Deprecated:/m.test(text)) ?? paragraphs.find((text) => /\bdeprecated\b/i.test(text));
  return note
    ?.slice(Math.max(0, note.search(/^Deprecated:/m)))
    .replace(/\s+/g, " ")
    .trim();
}

/** The declarations of some packages in one version. */
export class Index {
  private readonly byKey = new Map<string, Declaration>();
  private readonly byOwner = new Map<string, Declaration[]>();

  constructor(readonly all: readonly Declaration[]) {
    for (const declaration of all) {
      this.byKey.set(keyOf(declaration), declaration);
      if (declaration.owner === "") continue;
      const key = keyOf({ ...declaration, name: "" });
      const members = this.byOwner.get(key) ?? [];
      this.byOwner.set(key, members);
      members.push(declaration);
    }
  }

  find(path: string, owner: string, name: string): Declaration | undefined {
    return this.byKey.get(keyOf({ package: path, owner, name }));
  }

  ownerOf(member: Declaration): Declaration | undefined {
    return this.find(member.package, "", member.owner);
  }

  /** A type's own fields and methods, in the order of the source. */
  membersOf(type: Pick<Declaration, "package" | "name">): Declaration[] {
    return this.byOwner.get(keyOf({ package: type.package, owner: type.name, name: "" })) ?? [];
  }
}
