import { queryOnce } from "./query.ts";

/** A Worker that was deployed on this database, or on the one that it is a copy of. */
export interface Deployment {
  readonly worker: string;
  /** The host and name by which the Worker was given it. */
  readonly database: string;
  /** Null until that has been decided. */
  readonly subscribers: boolean | null;
}

export async function readDeployments(ownerUrl: string): Promise<Deployment[]> {
  const tables = await queryOnce(ownerUrl, "select where to_regclass('kindred.deployments') is not null");
  if (tables.length === 0) return [];
  return (await queryOnce(ownerUrl, "select * from kindred.deployments order by worker")) as Deployment[];
}

export async function saveDeployment(ownerUrl: string, { worker, database, subscribers }: Deployment): Promise<void> {
  await queryOnce(
    ownerUrl,
    `insert into kindred.deployments values ($1, $2, $3)
     on conflict (worker) do update set database = excluded.database, subscribers = excluded.subscribers`,
    [worker, database, subscribers],
  );
}
