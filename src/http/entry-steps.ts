import type * as v from "valibot";
import type { VouchedPerson } from "../auth/people/person.ts";
import type { Databases } from "../db/driver/databases.ts";
import type { WriteWatcher } from "../db/session.ts";
import type { Key } from "../model/storage/id.ts";
import type { Invocation } from "./invocation.ts";
import type { Settings } from "./settings.ts";

export interface TenantTask {
  readonly settings: Settings;
  readonly databases: Databases;
  readonly tenant: Key;
}

/** The work that an entry of the package does at each of these moments. Entries take their turns in the order they were added. */
export interface EntrySteps {
  readonly name: string;
  /** For `/health`. It throws unless the Worker is set up for the entry. */
  checkSettings?(settings: Settings, databases: Databases): void | Promise<void>;
  /** For the OpenAPI document: what the entry serves beside `/api`. */
  describePaths?(): DescribedPaths;
  /** For an entry that issues JWTs. Nothing if the token is another issuer's. It throws if it is its own, and not valid. */
  personOf?(token: string, settings: Settings, databases: Databases): Promise<VouchedPerson | undefined>;
  /** Called for each session of a tenant. */
  watchWrites?(invocation: Invocation, tenant: Key): WriteWatcher;
  /** After a tenant has been created or imported. It must not fail, since the creator has yet to be given the first key. */
  onTenantCreated?(task: TenantTask): Promise<void>;
  /** After a tenant has been suspended or resumed. */
  onTenantSuspension?(task: TenantTask): Promise<void>;
  /** Before the suspended tenant's rows are erased. It is called again if the erasure is taken up later. */
  onTenantErasure?(task: TenantTask): Promise<void>;
  readonly madeByKeys?: MadeByKeys;
  /** For the Cron Trigger. It runs even if other work of that run has failed. */
  onSchedule?(settings: Settings, databases: Databases): Promise<void>;
}

type DocumentPart = Readonly<Record<string, unknown>>;

export interface DescribedPaths {
  readonly tag: { readonly name: string; readonly description: string };
  readonly operations: readonly { readonly path: string; readonly method: string; readonly operation: DocumentPart }[];
  readonly securitySchemes: Readonly<Record<string, DocumentPart>>;
}

/** Things of an entry's that outlive the key that made them. Revoking a key lists them. */
export interface MadeByKeys {
  /** Their member in the response. */
  readonly plural: string;
  schema(): v.GenericSchema;
  /** Finds those that one of the `makers` made. With `cascade`, it deletes them too. */
  find(
    task: TenantTask,
    revoked: { readonly makers: ReadonlySet<string>; readonly cascade: boolean },
  ): Promise<object[]>;
}

export async function runTenantSteps(
  entries: readonly EntrySteps[],
  moment: "onTenantCreated" | "onTenantSuspension" | "onTenantErasure",
  task: TenantTask,
): Promise<void> {
  for (const entry of entries) await entry[moment]?.(task);
}
