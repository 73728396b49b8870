module.exports = globalThis.nativeModules.go;
