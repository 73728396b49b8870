module.exports = globalThis.nativeModules.parser;
