// Bundles a file for Node, into a folder. Webpack's own command needs Node 22.

const process = require("node:process");
const webpack = require("webpack");

const [mode, entry, path] = process.argv.slice(2);
const output = { path, filename: "[name].cjs" };
webpack(
  { mode, entry, output, target: "node", optimization: { minimize: false } },
  (error, stats) => {
    if (error) throw error;
    if (stats.hasErrors() || stats.hasWarnings()) {
      throw new Error(
        stats.toString("errors-warnings"),
      );
    }
  },
);
