import { sql } from "drizzle-orm";
import type { Credential } from "../../auth/credential.ts";
import { keysParameter } from "../../query/sql/table-source.ts";
import type { CallerContext } from "../../repository/context.ts";

/**
 * Each credential with the roles that its member has, or nothing in place of one whose person is a member no more. This
 * is `kindred.require_member` for many. It is read after the writes that sockets may be told of, so it is never older.
 */
export async function withCurrentRoles(
  { session, view }: CallerContext,
  credentials: readonly Credential[],
): Promise<readonly (Credential | undefined)[]> {
  const members = credentials.flatMap(({ membership }) => membership?.member ?? []);
  if (members.length === 0) return credentials;
  const [rows = []] = await session.read([
    sql`
      select member_id, person, to_jsonb(roles) as roles from kindred.memberships
      where tenant_id = ${view.tenant} and member_id = any(${keysParameter(members)}) and roles <> '{}'`,
  ]);
  const byMember = new Map(rows.map((row) => [row.member_id, row]));
  return credentials.map((credential) => {
    const { membership, caller } = credential;
    if (!membership) return credential;
    const stored = byMember.get(membership.member);
    if (stored?.person !== membership.person) return undefined;
    const roles: string[] = JSON.parse(String(stored.roles));
    return { ...credential, caller: { ...caller, role: String(roles[0]), roles } };
  });
}
