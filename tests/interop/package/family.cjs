module.exports = require("family-model").member;
