// Native tree-sitter breaks when a second test file of one process loads it again,
// so it is loaded once here and the module names are mapped to these instances.
const { TestEnvironment } = require("jest-environment-node");

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.requireOutsideJest = require;
  }
};
