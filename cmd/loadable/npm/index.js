// Node finds these exports for `import` too, so one file serves both kinds of module.
"use strict";

const { readdirSync } = require("node:fs");
const { join } = require("node:path");

/** @returns {string} */
function getLoadablePath() {
  const libraries = join(__dirname, "lib");
  const platforms = readdirSync(libraries);
  const platform = `${process.platform}-${process.arch}`;
  if (!platforms.includes(platform)) {
    throw new Error(
      `sqlite-ssis has no library for ${platform}: this package was built for ${platforms.join(", ")}. ` +
        `Install the package for ${platform}, or build one there with "make npm"`,
    );
  }
  const [library] = readdirSync(join(libraries, platform));
  return join(libraries, platform, library);
}

/**
 * @param {import("./index").Database} db
 * @returns {void}
 */
function load(db) {
  if (typeof db?.loadExtension !== "function") {
    throw new TypeError("load() needs a database that has the method loadExtension, such as one of better-sqlite3");
  }
  db.loadExtension(getLoadablePath());
}

module.exports = { getLoadablePath, load };
