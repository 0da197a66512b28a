/** A connection that can load SQLite extensions, such as one of better-sqlite3. */
export interface Database {
  loadExtension(path: string): unknown;
}

/** Returns the library's path. Throws if the package was built for another platform. */
export function getLoadablePath(): string;

/** Adds the ssis_ functions to a connection. */
export function load(db: Database): void;
