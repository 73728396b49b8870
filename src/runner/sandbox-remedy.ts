import fs from "node:fs";

/** What would let bubblewrap make its namespaces on this machine, going by the kernel's settings. */
export function sandboxRemedy(bubblewrap: string): string {
  if (kernelSetting("kernel/apparmor_restrict_unprivileged_userns") === "1") return appArmorRemedy(bubblewrap);
  if (kernelSetting("user/max_user_namespaces") === "0") return enableWith("user.max_user_namespaces=15000");
  if (kernelSetting("kernel/unprivileged_userns_clone") === "0")
    return enableWith("kernel.unprivileged_userns_clone=1");
  return "It needs unprivileged user namespaces; docs/operating.md says how to allow them in a container.";
}

function appArmorRemedy(bubblewrap: string): string {
  return [
    "AppArmor keeps user namespaces from programs with no profile, as on Ubuntu 24.04. Save this as",
    "/etc/apparmor.d/bwrap, and load it with `sudo apparmor_parser --replace /etc/apparmor.d/bwrap`:",
    "",
    "abi <abi/4.0>,",
    "include <tunables/global>",
    `profile bwrap ${fs.realpathSync(bubblewrap)} flags=(unconfined) {`,
    "  userns,",
    "}",
    "",
  ].join("\n");
}

function enableWith(setting: string): string {
  return `The kernel allows no unprivileged user namespaces. Run \`sudo sysctl --write ${setting}\`.`;
}

function kernelSetting(name: string): string | undefined {
  try {
    return fs.readFileSync(`/proc/sys/${name}`, "utf8").trim();
  } catch {
    return undefined; // This kernel has no such setting.
  }
}
