// The layers of docs/architecture.md, lowest first. A folder imports only from those before it.
const LAYERS = [
  "syntax",
  "runner",
  "checker",
  "semantic",
  "fix",
  "repair",
  "rules",
  "gate",
  "config",
  "report",
  "review",
  "github",
  "app",
  "cli",
];

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) => ({
      name: `${layer}-imports-a-higher-layer`,
      severity: "error",
      from: { path: `^src/${layer}/` },
      to: { path: `^src/(${LAYERS.slice(index + 1).join("|")})/` },
    })),
    {
      name: "analysis-starts-no-process",
      severity: "error",
      from: { path: "^src/(semantic|fix|repair|rules|gate)/" },
      to: { path: "^(src/runner/|(fs|fs/promises|child_process)$)" },
    },
    {
      name: "the-gate-relies-on-a-rule",
      severity: "error",
      from: { path: "^src/gate/" },
      to: { path: "^src/(repair|rules)/" },
    },
    { name: "cycle-of-files", severity: "error", from: {}, to: { circular: true } },
    { name: "cycle-of-folders", severity: "error", scope: "folder", from: { path: "^src/" }, to: { circular: true } },
  ],
  options: { tsPreCompilationDeps: true, exclude: "node_modules" },
};
