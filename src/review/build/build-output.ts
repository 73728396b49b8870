import nativePath from "node:path";

/** What `go build` said about one package, or before any. */
export interface BuildFailure {
  importPath?: string;
  output: string;
  /** The lines of the output that name a place in the repository. */
  errors: { path: string; line: number; column: number; message: string }[];
}

const PLACED = /^(?<file>(?:[A-Za-z]:)?[^\s:][^:]*\.\w+):(?<line>\d+)(?::(?<column>\d+))?: (?<message>.+)$/;
const REMARK = /^(warning|note): |^too many errors/;

/** Splits the output of a `go build` that ran in `dir`, relative to the root. */
export function parseBuildOutput(output: string, root: string, dir: string, path = nativePath): BuildFailure[] {
  const failures: BuildFailure[] = [{ output: "", errors: [] }];
  for (const text of output.split(/\r?\n/).filter((line) => line !== "" && !line.startsWith("go: downloading "))) {
    const importPath = /^# ([^\s[]\S*)$/.exec(text)?.[1];
    if (importPath) failures.push({ importPath, output: "", errors: [] });
    const failure = failures.at(-1);
    if (importPath || !failure) continue;
    failure.output += `${text.replaceAll(root + path.sep, "")}\n`;
    const { file, line, column = "1", message } = PLACED.exec(text)?.groups ?? {};
    if (file === undefined || message === undefined || REMARK.test(message)) continue;
    const inRoot = path.relative(root, path.resolve(root, dir, file)).replaceAll(path.sep, "/");
    if (!inRoot.startsWith("../") && !path.isAbsolute(inRoot))
      failure.errors.push({ path: inRoot, line: Number(line), column: Number(column), message });
  }
  // The C compiler's warnings are printed for packages that build, too.
  return failures.filter(({ output }) => output !== "" && !isOnlyWarnings(output));
}

function isOnlyWarnings(output: string): boolean {
  return /\bwarning: /.test(output) && !/\berror\b|\.go:\d+:\d+: (?!warning|note)/.test(output);
}

/** Whether a cgo package failed because this machine lacks a C compiler, header or library. */
export function lacksCLibrary({ output }: BuildFailure): boolean {
  return /C compiler .* not found|\.h(pp)?'?:? (No such file|file not found)|pkg-config|cannot find -l|library not found/.test(
    output,
  );
}
