import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";

const PAGE = `
  import { createClient } from "./src/client/index.ts";
  import type api from "./src/app/worker.ts";
  console.log(await createClient<typeof api>({ url: "", token: "secret" }).sales.orders.findMany());`;

/** What the client and the server must work out in the same way. */
const SHARED = [
  "src/model/entity-tag.ts",
  "src/model/storage/id.ts",
  "src/model/storage/new-key.ts",
  "src/model/digest.ts",
];

test("a page that uses the client bundles nothing of the server's, nor any package, in under 8 KiB gzipped", async () => {
  const stdin = { contents: PAGE, loader: "ts", resolveDir: "." };
  const { metafile, outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  const isForClients = (path) => path.startsWith("src/client/") || SHARED.includes(path);
  expect(Object.keys(metafile.inputs).filter((path) => !isForClients(path))).toEqual(["<stdin>"]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(8 * 1024);
});
