import { entityTag } from "../model/entity-tag.ts";
import type { Precondition } from "../repository/types/write-method-types.ts";
import { type OperationRequest, operationsAt } from "./operations.ts";
import { collections, idSegment } from "./paths.ts";
import { get } from "./reads.ts";
import { type Members, toQuery } from "./transport/encode.ts";
import type { ClientRequest, ClientResponse, Send, WriteOptions } from "./transport/send.ts";

/** A write, described. It is sent alone, or as an operation of a batch. */
interface Write extends ClientRequest {
  finish(answer: ClientResponse): unknown;
}

interface Options extends WriteOptions, Precondition {
  readonly prune?: readonly string[];
  readonly overwrite?: readonly string[];
  readonly ifUnchanged?: string | Members;
}

const whole = ({ body }: ClientResponse): unknown => body ?? undefined;
const member = (name: string) => (answer: ClientResponse) => (answer.body as Members)[name];

/** No tags become `"0"`, which no entity has. An empty header would be dropped, and the write made. */
function tagsOf({ ifVersion, ifUnchanged: read }: Options): string | undefined {
  if (read === undefined && ifVersion === undefined) return undefined;
  if (read !== undefined && ifVersion !== undefined) throw new TypeError("Give ifVersion or ifUnchanged, not both.");
  const tags = typeof read === "object" ? entityTag(read.version, read) : read;
  return (
    (tags ??
      [ifVersion]
        .flat()
        .map((one) => `"${one}"`)
        .join(", ")) ||
    '"0"'
  );
}

function writeTo(method: string, path: string, body: unknown, options: Options = {}, finish = whole): Write {
  const { idempotencyKey, signal } = options;
  return { method, path, body, ifMatch: tagsOf(options), idempotencyKey, signal, writes: true, finish };
}

/** Sends a command, or reads a query. */
export async function sendOperation(send: Send, describe: () => OperationRequest): Promise<unknown> {
  const { isCommand, path, input, options } = describe();
  return isCommand ? whole(await send(writeTo("POST", path, input, options))) : get(send, path, { ...options }, input);
}

function describeWrites(path: string): Readonly<Record<string, (...args: never[]) => Write>> {
  const write = (method: string, ending: string, body: unknown, options?: Options, finish = whole): Write =>
    writeTo(method, `${path}${ending}`, body, options, finish);
  const upserted = ({ status, body }: ClientResponse): unknown => ({ created: status === 201, data: body });
  const editPath = (id: unknown, { prune, overwrite }: Options = {}): string =>
    `${idSegment(id)}${toQuery({ prune, overwrite })}`;
  // With no key, the request would be a plain create.
  const keyed = (by: string | string[]): string => `?upsert=${encodeURIComponent([by].flat().join())}`;
  return {
    create: (input: unknown, options?: Options) => write("POST", "", input, options),
    createMany: (inputs: unknown, options?: Options) => write("POST", "", inputs, options, member("data")),
    upsert: (by: string, input: unknown, options?: Options) => write("POST", keyed(by), input, options, upserted),
    upsertMany: (by: string, inputs: unknown, options?: Options) =>
      write("POST", keyed(by), inputs, options, member("data")),
    replace: (id: unknown, input: unknown, options?: Options) => write("PUT", editPath(id, options), input, options),
    update: (id: unknown, changes: unknown, options?: Options) =>
      write("PATCH", editPath(id, options), changes, options),
    increment: (id: unknown, amounts: unknown, options?: Options) =>
      write("POST", `${idSegment(id)}/increment`, amounts, options),
    act: (id: unknown, action: string, options?: Options & { readonly input?: unknown }) =>
      write("POST", `${idSegment(id)}/${encodeURIComponent(action)}`, options?.input, options),
    updateMany: (filter: Members, changes: unknown, options?: Options) =>
      write("PATCH", toQuery(filter), changes, options, member("count")),
    delete: (id: unknown, options?: Options) => write("DELETE", idSegment(id), undefined, options),
    deleteMany: (filter: Members, options?: Options) =>
      write("DELETE", toQuery(filter), undefined, options, member("count")),
    restore: (id: unknown, options?: Options) => write("POST", `${idSegment(id)}/restore`, undefined, options),
    purge: (id: unknown, options?: Options) => write("DELETE", `${idSegment(id)}?purge=true`, undefined, options),
  };
}

function eachWrite(path: string, run: (describe: () => Write, name: string) => unknown): object {
  const methods = Object.entries(describeWrites(path)).map(([name, describe]) => [
    name,
    (...args: never[]) => run(() => describe(...args), name),
  ]);
  return Object.fromEntries(methods);
}

/** The write methods of the collection at `path`. Their types are in client-types.ts. */
export function writesAt(send: Send, path: string): object {
  return eachWrite(path, async (describe) => {
    const write = describe();
    return write.finish(await send(write));
  });
}

interface DeferredWrite extends Write {
  readonly ref?: string;
}

export async function batch(
  send: Send,
  describeCalls: (client: unknown) => DeferredWrite[],
  options?: WriteOptions,
): Promise<unknown[]> {
  const deferred: DeferredWrite[] = [];
  const defer = (describe: () => Write, name: string): DeferredWrite => {
    const ref = String(deferred.length);
    const call = { ...describe(), ...(name === "create" && { ref, id: `$${ref}` }) };
    deferred.push(call);
    return call;
  };
  const deferCommand = (describe: () => OperationRequest): DeferredWrite => {
    const { path, input, options } = describe();
    const call = defer(() => writeTo("POST", path, input, options), "command");
    const ref = String(deferred.length - 1);
    // Only a command that returns an entity may have a ref, which the types know and this code doesn't.
    return Object.defineProperty(call, "id", { get: () => `$${Object.assign(call, { ref }).ref}` });
  };
  const calls = describeCalls(
    collections(
      {},
      {},
      (path) => eachWrite(path, defer),
      (path, name) => operationsAt(path, name, deferCommand),
    ),
  );
  if (!Array.isArray(calls) || calls.length !== deferred.length || !deferred.every((call) => calls.includes(call)))
    throw new TypeError("A batch's function must return an array of all the calls that it made, each once.");
  const operations = calls.map(({ method, path, body, ifMatch, ref }) => ({ method, path, body, ifMatch, ref }));
  const { body } = await send({ ...options, method: "POST", path: "/batch", body: { operations }, writes: true });
  return (body as { results: ClientResponse[] }).results.map((result, at) => calls[at]?.finish(result));
}
