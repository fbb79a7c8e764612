import { globSync } from "node:fs";
import { dirname, join } from "node:path";

/** Today's checkout. */
export const CHECKOUT = join(import.meta.dirname, "../..");

/** Every pinned release, by its commit. */
export const RELEASES = globSync("*/recorded", { cwd: import.meta.dirname }).map((path) => dirname(path));

export const fixture = (release: string, ...path: string[]): string => join(import.meta.dirname, release, ...path);
