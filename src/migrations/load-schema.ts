import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { compileFunction } from "node:vm";
import { type AnyEntity, isEntity } from "../model/declare/declaration.ts";
import { findTool } from "../own-package.ts";

export const USUAL_SCHEMAS = ["src/schema.ts", "src/app/schema.ts", "src/db/schema.ts"] as const;

const BUNDLE = "bundled-schema";

export function findSchema(given: string | undefined): string {
  return given ?? USUAL_SCHEMAS.find((path) => existsSync(path)) ?? USUAL_SCHEMAS[0];
}

/** A package that comes with drizzle-kit, which is needed only here and so need not be installed. */
export function requireBesideDrizzleKit<Exports>(name: string): Exports {
  return createRequire(findTool("drizzle-kit"))(name);
}

export interface LoadedSchema {
  /** Entities, and any enums and tables of the application's own. */
  readonly exports: Readonly<Record<string, unknown>>;
  readonly entities: readonly AnyEntity[];
}

/** Runs the application's schema. It is bundled first, as wrangler would, so that any import that works there works here. */
export async function loadSchema(schema: string): Promise<LoadedSchema> {
  if (!existsSync(schema))
    throw new Error(`There is no ${schema}. Pass the module that exports your entities as --schema.`);
  const file = resolve(schema);
  const { outputFiles } = await requireBesideDrizzleKit<typeof import("esbuild")>("esbuild").build({
    entryPoints: [file],
    bundle: true,
    platform: "node",
    format: "cjs",
    write: false,
    logLevel: "silent",
  });
  const module = { exports: {} };
  const names = ["module", "exports", "require", "__filename", "__dirname"];
  const code = outputFiles[0]?.text ?? "";
  try {
    compileFunction(code, names, { filename: BUNDLE })(
      module,
      module.exports,
      createRequire(file),
      file,
      dirname(file),
    );
  } catch (error) {
    throw error instanceof ReferenceError || error instanceof TypeError ? withPlace(error, code) : error;
  }
  const entities = [...new Set(Object.values(module.exports).filter(isEntity))];
  // With no tables, the migration would drop them all.
  if (entities.length === 0) throw new Error(`${schema} exports no entity. Pass the module that does as --schema.`);
  return { exports: module.exports, entities };
}

/** A slip in the code itself says nothing of where it is. esbuild names each file in a comment above its part of the bundle. */
function withPlace(error: Error, code: string): Error {
  const line = Number(new RegExp(`${BUNDLE}:(\\d+)`).exec(error.stack ?? "")?.[1]);
  const above = code.split("\n").slice(0, line);
  const file = above.findLast((text) => /^\/\/ \S+\.\w+$/.test(text))?.slice(3);
  return file ? new Error(`${error.message}, in ${file} at: ${above.at(-1)?.trim()}`, { cause: error }) : error;
}
