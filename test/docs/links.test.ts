import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...fs.readdirSync("docs", { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));

const prose = (page) => fs.readFileSync(page, "utf8").replace(/```.*?```|`.*?`/gs, "");
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .trim()
    .replaceAll(" ", "-");

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split("#");
  const target = file ? path.join(path.dirname(page), file) : page;
  if (!fs.existsSync(target)) return false;
  return (
    !anchor ||
    fs
      .readFileSync(target, "utf8")
      .match(/^#+ .*/gm)
      .map(anchorOf)
      .includes(anchor)
  );
}

test("every link between the pages leads somewhere", () => {
  const links = PAGES.flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)(.+?)\)/g)].map(([, link]) => [page, link]),
  );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter(([page, link]) => !leadsSomewhere(page, link))).toEqual([]);
});

test("the README lists every page of the manual", () => {
  const manual = PAGES.filter((page) => path.dirname(page) === "docs");
  expect(manual.filter((page) => !prose("README.md").includes(`](${page})`))).toEqual([]);
});
