import { distance } from "fastest-levenshtein";

/** `typemend.json` is left out, since that is a likely name for the output of `--json`. */
const SETTINGS_LIKE = /^(?:\.?(?<stem>[\w-]+?)(?:[.-]?config|rc)?\.(?:ya?ml|toml)|\.typemend(?:rc)?(?:\.json)?)$/;

/** The files that look meant for typemend's settings. `list` gives the names in a folder of the repository. */
export async function findNearNames(list: (folder: string) => Promise<string[]>): Promise<string[]> {
  const inRoot = await list("");
  const paths = inRoot.filter(isNearName);
  for (const folder of inRoot.filter((name) => name.toLowerCase() === ".github")) {
    paths.push(...(await list(folder)).filter(isNearName).map((name) => `${folder}/${name}`));
  }
  return paths.sort();
}

function isNearName(name: string): boolean {
  const match = SETTINGS_LIKE.exec(name.toLowerCase());
  return match !== null && distance(match.groups?.stem ?? "typemend", "typemend") <= 1;
}
