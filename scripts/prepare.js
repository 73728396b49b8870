// Builds the package when npm packs it, or installs it from a folder or from git.
import { spawnSync } from "node:child_process";

const { npm_config_global: isGlobal, ...env } = process.env;

// For a git URL, npm links its temporary clone over the global folder that it is filling, which ruins the install.
if (isGlobal && env._PACOTE_NO_PREPARE_ && !env.npm_config_install_links) {
  console.error("To install a git URL globally, npm needs the flag --install-links.");
  process.exit(1);
}

// `npm pack` prints the tarball's name on standard output, so the build reports on standard error.
const options = { env: { ...env, npm_config_dry_run: "false" }, shell: true, stdio: ["ignore", 2, 2] };
process.exit(spawnSync("npm run --silent build", options).status ?? 1);
