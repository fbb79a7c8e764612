import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { open, rename, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { ClientResponse } from "../../client/transport/send.ts";
import { getWholeFile } from "../../client/transport/whole-file.ts";
import type { ApiClient } from "../api-client.ts";
import { showProgress } from "./progress.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Posts a file as a stream, through `transform` if there is one. */
export async function upload(
  client: ApiClient,
  path: string,
  file: string,
  headers: Record<string, string>,
  transform?: CompressionStream,
): Promise<ClientResponse> {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) throw new Error(`There is no file ${file}.`);
  const handle = await open(file);
  const progress = showProgress(found.size);
  try {
    const bytes = ReadableStream.from(progress.count(handle.createReadStream({ autoClose: false })));
    return await client.send({
      method: "POST",
      path,
      content: { bytes: transform ? bytes.pipeThrough(transform as TransformStream) : bytes },
      // With a length, a file that is too large is refused before it is sent.
      headers: transform ? headers : { ...headers, "content-length": String(found.size) },
    });
  } finally {
    progress.clear();
    await handle.close();
  }
}

/** The file gets its name only once it is whole. Until then any older file of that name stays as it is. */
export async function download(
  client: ApiClient,
  path: string,
  file: string,
  check?: (partial: string) => Promise<void>,
): Promise<void> {
  // Renaming onto a device or a pipe would replace it.
  if ((await stat(file).catch(() => undefined))?.isFile() === false) throw new Error(`${file} is not a plain file.`);
  const partial = join(dirname(file), `.${basename(file)}.${randomUUID().slice(0, 8)}.partial`);
  const handle = await open(partial, "wx", 0o600).catch(({ code }: NodeJS.ErrnoException) => {
    throw new Error(`Can't write into ${dirname(file)} (${code}).`);
  });
  const progress = showProgress(undefined);
  const tidy = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    progress.clear();
    rmSync(partial, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    tidy();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const body = (await getWholeFile(client.send, path)).body as ReadableStream<Uint8Array>;
    await pipeline(progress.count(body), handle.createWriteStream({ flush: true }))
      .then(() => check?.(partial))
      .catch(({ message }: Error) =>
        Promise.reject(new Error(`The export broke off (${message}). Nothing was saved.`)),
      );
    await rename(partial, file);
  } finally {
    await handle.close();
    tidy();
  }
}
