import { existsSync, globSync } from "node:fs";
import { dirname, join } from "node:path";

/** Today's checkout. */
export const CHECKOUT = join(import.meta.dirname, "../..");

export const fixture = (release: string, ...path: string[]): string => join(import.meta.dirname, release, ...path);

/** Every release whose data is pinned, by its commit. */
export const RELEASES = globSync("*/recorded", { cwd: import.meta.dirname }).map((path) => dirname(path));

/** The one release whose application, types and commands are pinned too. */
export const NEWEST = RELEASES.find((release) => existsSync(fixture(release, "app")));

/** A Durable Object's id follows from the name of its Worker. */
export const WORKER_NAME = "pin";
