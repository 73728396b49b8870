import * as z from "zod";
import type { Program } from "./program.ts";
import { list, span } from "./schemas.ts";

// What files declare, as it is written. The fields are explained in go/query/declarations.go.

const parameter = z.object({ name: z.string(), type: z.string() });

const listed = z.object({
  kind: z.enum(["func", "method", "type", "field", "var", "const"]),
  name: z.string(),
  owner: z.string(),
  at: span,
  doc: z.string(),
  header: z.string(),
  type: z.string(),
  value: z.string(),
  tag: z.string(),
  alias: z.boolean(),
  embedded: z.boolean(),
  receiver: parameter.optional(),
  signature: z.object({ params: list(parameter), results: list(parameter) }).optional(),
});

const listing = z.object({
  packageName: z.string(),
  isGenerated: z.boolean(),
  imports: list(z.object({ path: z.string(), name: z.string() })),
  declarations: list(listed),
});

export type Parameter = z.infer<typeof parameter>;
export type Listed = z.infer<typeof listed>;
export type Listing = z.infer<typeof listing>;

export function packageFiles(program: Program, importPath: string): Promise<string[]> {
  return program.ask("packageFiles", { package: importPath }, list(z.string()));
}

export function listingOf(program: Program, file: string): Promise<Listing> {
  return program.ask("declarations", { file }, listing);
}

/** The importable packages of a dependency's module that seem to declare a name. */
export function siblingsDeclaring(program: Program, importPath: string, name: string): Promise<string[]> {
  return program.ask("siblingsDeclaring", { package: importPath, name }, list(z.string()));
}

/** The packages of the standard library, and the loaded ones, that probably have a name. */
export function packagesNamed(program: Program, name: string): Promise<string[]> {
  return program.ask("packagesNamed", { name }, list(z.string()));
}

export function gofmt(program: Program, source: string): Promise<string> {
  return program.ask("gofmt", { source }, z.string());
}
