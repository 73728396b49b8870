const shared = {
  roots: ["<rootDir>/test"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  testEnvironment: "<rootDir>/test/support/jest/environment.cjs",
  moduleNameMapper: {
    "^tree-sitter$": "<rootDir>/test/support/jest/tree-sitter.cjs",
    "^tree-sitter-go$": "<rootDir>/test/support/jest/tree-sitter-go.cjs",
  },
};

export default {
  // Tests drive real compilers and servers, often on two shared cores. This only ends a hang.
  testTimeout: 300_000,
  maxWorkers: 2,
  projects: [
    { ...shared, displayName: "quick", testRegex: "(?<!\\.slow)\\.test\\.ts$" },
    { ...shared, displayName: "slow", testRegex: "\\.slow\\.test\\.ts$" },
  ],
};
