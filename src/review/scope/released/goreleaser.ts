import path from "node:path/posix";
import { PLATFORMS } from "../../../config/platforms.ts";
import { ALL_PACKAGES, cgoFrom, fieldOf, itemsOf, plainTags, type ReleaseBuild, tagsIn, textsOf } from "./build.ts";

const DEFAULT_SYSTEMS = ["linux", "darwin", "windows"];
const DEFAULT_ARCHITECTURES = ["amd64", "arm64", "386"];
const FIRST_CLASS_PORTS = [
  ...["linux/amd64", "linux/386", "linux/arm", "linux/arm64"],
  ...["darwin/amd64", "darwin/arm64", "windows/386", "windows/amd64"],
];

/** The builds of a GoReleaser settings file. With none listed it makes one, with its defaults. */
export function goreleaserBuilds(settings: unknown): ReleaseBuild[] {
  const listed = itemsOf(fieldOf(settings, "builds") ?? fieldOf(settings, "build"));
  // Included files may list builds, and they are not in the repository to read.
  const implied = settings instanceof Map && !settings.has("includes") ? [new Map()] : [];
  return (listed.length > 0 ? listed : implied).filter(isGoBuild).flatMap((build) => {
    const texts = (key: string): string[] => textsOf(fieldOf(build, key));
    const env = [...textsOf(fieldOf(settings, "env")), ...texts("env")];
    const shared = {
      cgo: cgoFrom(env.findLast((entry) => entry.startsWith("CGO_ENABLED="))?.split("=")[1]),
      tags: [...plainTags(texts("tags")), ...tagsIn(texts("flags").join(" "))],
      packages: packagesOf(texts("dir")[0], texts("main")[0]),
    };
    return platformsOf(build).map((platform) => {
      const [goos, goarch] = platform.split("/");
      return { ...shared, goos, goarch };
    });
  });
}

function isGoBuild(build: unknown): boolean {
  return fieldOf(build, "skip") !== "true" && (fieldOf(build, "builder") ?? "go") === "go";
}

function platformsOf(build: unknown): string[] {
  const listed = (key: string, standard: string[] = []): string[] => {
    const values = textsOf(fieldOf(build, key));
    return values.length > 0 ? values : standard;
  };
  const targets = listed("targets").flatMap((target) =>
    /^go_(\d+_)?first_class$/.test(target) ? FIRST_CLASS_PORTS : [target.split("_", 2).join("/")],
  );
  if (targets.length > 0) return PLATFORMS.filter((platform) => targets.includes(platform));

  const [systems, architectures] = [listed("goos", DEFAULT_SYSTEMS), listed("goarch", DEFAULT_ARCHITECTURES)];
  return PLATFORMS.filter((platform) => {
    const [goos = "", goarch = ""] = platform.split("/");
    const isIgnored = (rule: unknown): boolean =>
      (fieldOf(rule, "goos") ?? goos) === goos &&
      (fieldOf(rule, "goarch") ?? goarch) === goarch &&
      // A rule about one `goarm` leaves the others.
      (fieldOf(rule, "goarm") === undefined || (goarch === "arm" && listed("goarm").length < 2));
    return (
      systems.includes(goos) && architectures.includes(goarch) && !itemsOf(fieldOf(build, "ignore")).some(isIgnored)
    );
  });
}

function packagesOf(dir = ".", main = "."): string[] {
  if (`${dir}${main}`.includes("{{")) return ALL_PACKAGES;
  const folder = main.endsWith(".go") ? path.dirname(main) : main;
  return [`./${path.join(dir, folder)}`, ...(folder.startsWith(".") ? [] : [folder])];
}
