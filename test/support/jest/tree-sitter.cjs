module.exports = globalThis.requireOutsideJest("tree-sitter");
