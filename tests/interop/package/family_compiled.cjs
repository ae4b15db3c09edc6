// `export default` as a compiler writes it in CommonJS.

Object.defineProperty(exports, "__esModule", { value: true });
exports.default = require("family-model").member;
