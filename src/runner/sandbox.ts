import fs from "node:fs";
import { Failure } from "../failure.ts";
import { type Command, run } from "./process.ts";
import { sandboxRemedy } from "./sandbox-remedy.ts";
import { type Toolchain, toolchainEnv } from "./toolchain.ts";

/** What a sandboxed command sees besides the system's programs, libraries and headers. Paths stay the same. */
export interface Access {
  read: readonly string[];
  write: readonly string[];
  network?: boolean;
}

export type Sandbox = (command: Command, access: Access) => Command;

export const SYSTEM_PATH = "/usr/bin:/bin";

// Not all of /usr: apps are often installed in /usr/src, with their keys beside them. There is no /proc either, which
// hides every environment and lets the sandbox start in a container that masks parts of its own.
const SYSTEM_FOLDERS = [
  ...["bin", "lib", "lib32", "lib64"].flatMap((name) => [`/${name}`, `/usr/${name}`]),
  ...["libexec", "include", "share/pkgconfig", "local/include", "local/lib"].map((name) => `/usr/${name}`),
  "/etc/alternatives",
  "/etc/ld.so.cache",
];
const NETWORK_FILES = [
  ...["resolv.conf", "hosts", "nsswitch.conf", "ssl/certs", "ssl/cert.pem"].map((name) => `/etc/${name}`),
  ...["/etc/pki/tls/certs", "/etc/pki/ca-trust", "/etc/ca-certificates"],
  ...["/usr/share/ca-certificates", "/usr/local/share/ca-certificates"],
];
const ISOLATION = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"];

const OR_GO_WITHOUT = "To build pull requests with no sandbox, set TYPEMEND_SANDBOX=off.";

/** Gives the sandbox once Go has been seen to run in it. */
export async function openSandbox(toolchain: Toolchain, env: NodeJS.ProcessEnv): Promise<Sandbox> {
  const bubblewrap = findProgram("bwrap", env.PATH);
  const system = SYSTEM_FOLDERS.flatMap(systemMount);
  const go = goFolders(toolchain);
  const sandbox: Sandbox = (command, { read, write, network }) => {
    const readable = outermost([...go, ...(network ? NETWORK_FILES : []), ...read]);
    const args = [
      ISOLATION,
      network ? ["--share-net"] : [],
      system,
      ["--dev", "/dev"],
      readable.flatMap((file) => ["--ro-bind-try", file, file]),
      write.flatMap((folder) => ["--bind", folder, folder]),
      ["--remount-ro", "/", "--chdir", command.cwd, "--", command.program, ...command.args],
    ];
    // bubblewrap hands on the environment that it is given, so no secret needs to be among its arguments.
    return { ...command, program: bubblewrap, args: args.flat() };
  };
  await tryOut(sandbox, toolchain);
  return sandbox;
}

function findProgram(name: string, searchPath = ""): string {
  const candidates = searchPath.split(":").map((folder) => `${folder}/${name}`);
  const found = candidates.find((file) => file.startsWith("/") && fs.existsSync(file));
  if (found) return found;
  throw new Failure(
    `The sandbox needs bubblewrap, which runs on Linux: install it with \`apt-get install bubblewrap\`. ${OR_GO_WITHOUT}`,
  );
}

function systemMount(folder: string): string[] {
  const entry = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (!entry) return [];
  return entry.isSymbolicLink() ? ["--symlink", fs.readlinkSync(folder), folder] : ["--ro-bind", folder, folder];
}

/** Debian's Go keeps parts of its root in /usr/share, behind links. */
function goFolders({ root }: Toolchain): string[] {
  const parts = ["src", "lib", "pkg/include"].map((name) => `${root}/${name}`).filter((part) => fs.existsSync(part));
  return [root, ...parts.map((part) => fs.realpathSync(part))];
}

/** What lies in a mounted folder is there already, and bubblewrap could not mount it again if it is a link. */
function outermost(paths: string[]): string[] {
  return [...new Set(paths)].filter((inner) => !paths.some((outer) => inner.startsWith(`${outer}/`)));
}

async function tryOut(sandbox: Sandbox, toolchain: Toolchain): Promise<void> {
  const command = { program: toolchain.go, args: ["version"], cwd: "/", env: toolchainEnv(toolchain, SYSTEM_PATH) };
  const enclosed = sandbox(command, { read: [], write: [] });
  const { status, stderr } = await run(enclosed);
  if (status === 0) return;
  throw new Failure(
    `bubblewrap cannot make a sandbox here: ${stderr.toString().trim()}\n${sandboxRemedy(enclosed.program)}\n${OR_GO_WITHOUT}`,
  );
}
