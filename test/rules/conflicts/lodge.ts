import { clientOf, newTenant } from "../../support/client.ts";

export const hour = (count) => new Date(Date.UTC(2030, 0, 1, count)).toISOString();

/** A new tenant with one cabin. Its paths start after `/api/v1/lodge`, and those of its `api` after `/api/v1`. */
export async function newHost(stack) {
  const api = await newTenant(stack, "acme");
  const host = clientOf(`${stack.url}/api/v1/lodge`, api.key);
  const cabin = await host.create("/cabins", {});
  const stay = (from, to, more) => ({ cabinId: cabin.id, startsAt: hour(from), endsAt: hour(to), ...more });
  return { ...host, api, cabin, stay };
}

/** A response's status and code, and the paths of its errors. */
export const outcome = ({ status, body }) =>
  status < 400 ? [status] : [status, body.code, ...(body.errors ?? []).map(({ path }) => path)];
