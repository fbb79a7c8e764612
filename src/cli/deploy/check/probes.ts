import type { Outline } from "../../../openapi/outline/outline-types.ts";
import { openArchive } from "../../../transfer/tenant-archive/format.ts";
import { type ApiClient, statusOf } from "../../api-client.ts";
import { bodyOf, type SampleEntity } from "./sample-entities.ts";
import type { ThrowawayTenant } from "./throwaway-tenants.ts";
import { type TimedResponse, type Timing, timedRequest } from "./timed-request.ts";

/** An entity that a probe wrote, which is the last of its plan. */
export interface Written extends Timing {
  readonly plan: readonly SampleEntity[];
  readonly id: string;
  /** Of its collection. */
  readonly path: string;
}

const READS = 5;
/** What an application's validation, rules and hooks answer. Any other failure is the deployment's. */
const REFUSALS = [400, 403, 404, 409, 412, 422];

/** An application around the API may answer any path with a page of its own. */
export async function probeHealth(client: ApiClient): Promise<Timing> {
  const response = await timedRequest(client, "GET", "/health");
  if (/"status":\s*"ok"/.test(response.text)) return response;
  throw new Error("/health answered, but not as a Kindred API does. If the API is mounted, give its base path too.");
}

/** Writes the first of the plans that the application accepts. */
export async function probeWrite(
  { client }: ThrowawayTenant,
  { base }: Outline,
  plans: readonly (readonly SampleEntity[])[],
): Promise<Written> {
  const ids = new Map<string, string>();
  const refusals = new Map<string, string>();
  for (const plan of plans) {
    let written: Written | undefined;
    for (const entity of plan) {
      const { id: kind, path } = entity.kind;
      if (refusals.has(kind)) break;
      if (ids.has(kind)) continue;
      try {
        const response = await timedRequest(
          client,
          "POST",
          base + path,
          bodyOf(entity, (target) => ids.get(target)),
        );
        const { id } = JSON.parse(response.text);
        ids.set(kind, id);
        written = { ...response, id, path: base + path, plan: plan.slice(0, plan.indexOf(entity) + 1) };
      } catch (error) {
        if (!REFUSALS.includes(statusOf(error) ?? 0)) throw error;
        refusals.set(kind, `${kind}: ${(error as Error).message}`);
        break;
      }
    }
    if (written) return written;
  }
  const [first] = refusals.values();
  throw new Error(`Every made-up entity was refused, first ${first}. Give fields that are valid with --sample.`);
}

/** The median of a few reads, since the first may have to start an isolate. */
export async function probeRead({ client }: ThrowawayTenant, { id, path }: Written): Promise<Timing> {
  const reads: TimedResponse[] = [];
  for (let count = 0; count < READS; count++) reads.push(await timedRequest(client, "GET", `${path}/${id}`));
  if (reads.some(({ text }) => JSON.parse(text).id !== id)) throw new Error(`Asking for ${id} gave something else.`);
  return reads.sort((one, other) => one.totalMs - other.totalMs)[Math.floor(READS / 2)] as Timing;
}

/** Writes the same again. A batch that reads after it writes is an interactive transaction, over a WebSocket. */
export async function probeTransaction(
  { client }: ThrowawayTenant,
  { base }: Outline,
  { plan, path }: Written,
): Promise<Written> {
  const refOf = (kind: string): string => `entity${plan.findIndex((entity) => entity.kind.id === kind)}`;
  const creates = plan.map((entity) => ({
    method: "POST",
    path: entity.kind.path,
    ref: refOf(entity.kind.id),
    body: bodyOf(entity, (kind) => `$${refOf(kind)}`),
  }));
  const read = { method: "GET", path: `${creates.at(-1)?.path}/$${creates.at(-1)?.ref}` };
  const response = await timedRequest(client, "POST", `${base}/batch`, { operations: [...creates, read] });
  const { id } = JSON.parse(response.text).results.at(-1).body;
  if (!(await canRead(client, `${path}/${id}`))) throw new Error(`${id} is gone after its transaction committed.`);
  return { ...response, id, path, plan };
}

/** Neither tenant may find the other's entity, by its id or in a list. */
export async function probeIsolation(
  strangers: readonly (readonly [tenant: ThrowawayTenant, foreign: Written])[],
): Promise<undefined> {
  for (const [{ client }, { id, path, plan }] of strangers) {
    const canList = plan.at(-1)?.kind.methods.includes("findMany");
    const isListed = canList && (await timedRequest(client, "GET", path)).text.includes(id);
    if (isListed || (await canRead(client, `${path}/${id}`)))
      throw new Error(`One tenant can read ${id}, which is another's. Let no one use this API.`);
  }
}

/** The tenant's whole export must match its checksum, hold its own entity, and lack the other tenant's. */
export async function probeExport(
  admin: ApiClient,
  tenant: ThrowawayTenant,
  own?: Written,
  foreign?: Written,
): Promise<Timing> {
  const { text, totalMs } = await timedRequest(admin, "GET", `/admin/tenants/${tenant.id}/export`);
  async function* lines(): AsyncGenerator<string> {
    yield* text.split("\n");
  }
  const ids = new Set<string>();
  for await (const { id } of (await openArchive(lines())).records) ids.add(id);
  if (own && !ids.has(own.id)) throw new Error(`The file lacks ${own.id}.`);
  if (foreign && ids.has(foreign.id)) throw new Error(`The file holds ${foreign.id}, which is another tenant's.`);
  return { totalMs, database: undefined };
}

function canRead(client: ApiClient, path: string): Promise<boolean> {
  return timedRequest(client, "GET", path).then(
    () => true,
    (error: unknown) => (statusOf(error) === 404 ? false : Promise.reject(error)),
  );
}
