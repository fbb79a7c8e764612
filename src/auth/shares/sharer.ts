import type { Cells } from "../../db/statement.ts";
import type { Key } from "../../model/storage/id.ts";
import type { Viewer } from "../../repository/access/view.ts";
import type { Credential } from "../credential.ts";

/** What a share keeps of the credential that made it. `kindred.end_shares` reads `member`. */
export interface StoredSharer extends Omit<Viewer, "tenant"> {
  readonly member?: Key | undefined;
}

export function storedSharer({ caller, hasOnlyRole, membership }: Credential): StoredSharer {
  return { caller, hasOnlyRole, member: membership?.member };
}

/** A member's roles can change. So its share has those that the member has today, and each transaction checks them. */
export function sharerOf(tenant: Key, key: Cells): Pick<Credential, "sharer" | "membership"> {
  if (!key.sharer) return {};
  const { member, ...stored }: StoredSharer = JSON.parse(key.sharer);
  if (member === undefined) return { sharer: { ...stored, tenant } };
  const roles: string[] = JSON.parse(String(key.member_roles));
  return {
    sharer: { ...stored, tenant, caller: { ...stored.caller, role: String(roles[0]), roles } },
    membership: { member, person: String(key.person), roles, isSole: false },
  };
}
