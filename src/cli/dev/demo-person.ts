import { hash } from "node:crypto";
import { loadSecrets } from "../../local/secrets.ts";
import type { LocalStack } from "../../local/stack.ts";
import { createApiClient } from "../api-client.ts";

/** An owner of the demo tenant, in an application with built-in sign-in. */
export interface DemoPerson {
  readonly name: string;
  readonly email: string;
  /** The collection of members, such as `/api/v1/team/members`. */
  readonly membersPath: string;
}

/** Signs the person up and invites them, as far as no earlier run has. Gives their password. */
export async function ensureDemoPerson(person: DemoPerson, stack: LocalStack, demoKey: string): Promise<string> {
  const { name, email, membersPath } = person;
  const { postgresPassword, demoTenants } = loadSecrets(stack.dataFolder);
  // It is the same on every run, and can't be guessed if the stack serves a remote database.
  const password = hash("sha256", `demo ${postgresPassword}`).slice(0, 16);
  const post = (path: string): Promise<Response> =>
    fetch(`${stack.url}/auth/${path}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ name, email, password }),
    });
  const signedIn = await post("sign-in/email");
  const response = signedIn.ok ? signedIn : await post("sign-up/email");
  if (response.status === 422)
    throw new Error(`${email} has another password, or none. Ask for a link in the console.`);
  if (!response.ok) throw new Error(`Sign-up answered ${response.status} ${await response.text()}`);

  const url = new URL(stack.url);
  const session = createApiClient(url, response.headers.get("Set-Auth-Token") ?? "");
  const asPerson = createApiClient(url, (await session.json<{ token: string }>("GET", "/auth/token")).token);
  const { data: tenants } = await asPerson.json<{ data: { id: string }[] }>("GET", "/api/v1/me/tenants");
  if (tenants.some(({ id }) => id === demoTenants[stack.databaseId]?.id)) return password;

  const member = { email, roles: ["owner"] };
  const { invitation } = await createApiClient(url, demoKey).json<{ invitation: string }>("POST", membersPath, member);
  await asPerson.json("POST", "/api/v1/invitations/accept", { invitation });
  return password;
}
