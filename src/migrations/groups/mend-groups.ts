import type { Client } from "pg";
import { encodeId } from "../../model/storage/id.ts";
import { type FamilyMember, readFamily } from "./family.ts";

// What follows from the parents, and goes wrong when an entity gets another or none. In this SQL `own` is the row that is
// judged, and `above` its parent.

const rootColumnOf = ({ parent }: FamilyMember): string => (!parent ? "id" : parent.parent ? "root_id" : "parent_id");

function ofParent({ parent }: FamilyMember, value: string): string {
  return `(select ${value} from ${parent?.table} above where above.tenant_id = own.tenant_id and above.id = own.parent_id)`;
}

const trueRoot = (member: FamilyMember): string =>
  ofParent(member, `above.${rootColumnOf(member.parent as FamilyMember)}`);
const hasWrongRoot = (member: FamilyMember): string =>
  member.parent?.parent ? `own.root_id <> ${trueRoot(member)}` : "false";
const outlivesParent = (member: FamilyMember): string =>
  member.parent ? `own.live and ${ofParent(member, "above.live is null")}` : "false";

function hasWrongMark(member: FamilyMember): string {
  const parentsMark = member.parent ? ofParent(member, "above.deleted_with") : "null";
  return `own.deleted_with <> own.id and own.deleted_with is distinct from ${parentsMark}`;
}

const FAULTS = [
  { isFaulty: hasWrongRoot, words: "name the wrong root" },
  { isFaulty: outlivesParent, words: "are live beneath a deleted parent" },
  { isFaulty: hasWrongMark, words: "are marked as deleted with something that is not above them" },
];

async function findFault(
  client: Client,
  member: FamilyMember,
  { isFaulty, words }: (typeof FAULTS)[number],
): Promise<string[]> {
  const { rows } = await client.query(
    `select tenant_id, id, count(*) over () from ${member.table} own where ${isFaulty(member)} order by 1, 2 limit 1`,
  );
  return rows.map(
    ({ tenant_id: tenant, id, count }) =>
      `In ${member.table}, ${count} of the rows ${words}, such as ${encodeId(member.prefix, id)} of the tenant ${encodeId("ten", tenant)}.`,
  );
}

export async function findWrongGroups(client: Client): Promise<string[]> {
  const findings: string[] = [];
  for (const member of await readFamily(client))
    for (const fault of FAULTS) findings.push(...(await findFault(client, member, fault)));
  return findings.map((finding) => `${finding} Run \`kindred doctor --repair\`.`);
}

/** The members that have a fault, with their descendants, which mending them may change too. */
export async function findFaultyMembers(client: Client): Promise<FamilyMember[]> {
  const faulty: FamilyMember[] = [];
  for (const member of await readFamily(client)) {
    let isFaulty = member.parent !== undefined && faulty.includes(member.parent);
    for (const fault of FAULTS) isFaulty ||= (await findFault(client, member, fault)).length > 0;
    if (isFaulty) faulty.push(member);
  }
  return faulty;
}

/** Computes roots and deletion marks anew, with no version moved. Writes to these tables wait until the transaction ends. */
export async function mendGroups(client: Client, family: readonly FamilyMember[]): Promise<void> {
  const forEach = (statement: (member: FamilyMember) => string): Promise<unknown> =>
    client.query(family.map(statement).join(";"));
  await client.query("set constraints all immediate");
  await forEach(({ table }) => `alter table ${table} disable trigger user`);
  await forEach((member) =>
    member.parent?.parent
      ? `update ${member.table} own set root_id = ${trueRoot(member)} where ${hasWrongRoot(member)}`
      : "",
  );
  await forEach(
    (member) => `
      update kindred.history entry set root_id = own.${rootColumnOf(member)} from ${member.table} own
      where (entry.tenant_id, entry.entity_id, entry.prefix) = (own.tenant_id, own.id, '${member.prefix}') and entry.root_id <> own.${rootColumnOf(member)}`,
  );
  await client.query(
    "create temporary table marks (prefix text, tenant_id bigint, id bigint, old bigint, new bigint, primary key (prefix, tenant_id, id))",
  );
  await forEach(remark);
  await client.query("drop table marks");
  await forEach(({ table }) => `alter table ${table} enable trigger user`);
}

/** A row follows the one that it was deleted with to that one's new mark. With none above it, it counts as deleted by itself. */
function remark(member: FamilyMember): string {
  const followed = member.parent
    ? `(select new from marks where (prefix, tenant_id, id, old) = ('${member.parent.prefix}', own.tenant_id, own.parent_id, own.deleted_with))`
    : "null";
  return `
    with wrong as (
      insert into marks select '${member.prefix}', tenant_id, id, deleted_with, coalesce(${followed}, own.id)
      from ${member.table} own where ${hasWrongMark(member)}
      on conflict (prefix, tenant_id, id) do update set old = excluded.old, new = excluded.new
      returning *)
    update ${member.table} own set deleted_with = wrong.new from wrong where (own.tenant_id, own.id) = (wrong.tenant_id, wrong.id)`;
}

/** A migration never deletes a row unasked. */
export async function refuseOrphans(client: Client, members: readonly FamilyMember[]): Promise<void> {
  for (const member of members) {
    const [finding] = await findFault(client, member, FAULTS[1] as (typeof FAULTS)[number]);
    if (finding) throw new Error(`${finding} Give those a live parent, or delete them first`);
  }
}

/** Finishes the deletes that missed some descendants. History records that. */
export async function deleteOrphans(client: Client, members: readonly FamilyMember[]): Promise<void> {
  for (const member of members) {
    if (!member.parent) continue;
    await client.query(`
      update ${member.table} own set (deleted_at, deleted_with) = ${ofParent(member, "above.deleted_at, above.deleted_with")}
      where ${outlivesParent(member)}`);
  }
}
