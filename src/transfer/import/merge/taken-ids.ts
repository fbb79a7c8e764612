import { asStored } from "../../../model/graph/as-stored.ts";
import { fieldOf } from "../../../model/graph/kind.ts";
import { quote } from "../../../model/problem.ts";
import { decodeId } from "../../../model/storage/id.ts";
import { matchKeys } from "../../../query/conditions/match-by-key.ts";
import { wholeSelection } from "../../../query/selection.ts";
import { selectAll } from "../../../query/sql/select.ts";
import { trustedView } from "../../../repository/access/view.ts";
import { mappingExample } from "../headings.ts";
import type { ImportEntry, ImportRun } from "../import-run.ts";

/**
 * Takes rows that update nothing, and gives those that may be created. It reports a row whose id is an entity's, even
 * one that is deleted or that the caller can't see, and with `upsert=id` any that has an id.
 */
export async function withoutTakenIds(
  run: ImportRun,
  entries: readonly ImportEntry[],
): Promise<readonly ImportEntry[]> {
  const { session, view } = run.callerContext;
  const kind = asStored(run.kind);
  const keyOf = ({ exported }: ImportEntry): string | undefined => decodeId(kind.prefix, exported.id);
  const keys = entries.flatMap((entry) => keyOf(entry) ?? []);
  const selection = { ...wholeSelection(kind), fields: [fieldOf(kind, "id")] };
  const match = { ...matchKeys(kind, keys), deleted: "include" as const };
  const [rows = []] =
    keys.length > 0 ? await session.read([selectAll(trustedView(view.tenant), match, selection)]) : [];
  const taken = new Set<unknown>(rows.map(({ id }) => id));
  const isById = run.upsert?.includes("id");
  return entries.filter((entry) => {
    if (isById ? entry.exported.id == null : !taken.has(keyOf(entry))) return true;
    const heading = run.report.headingOf("id");
    const copies = { parameters: { columns: { [heading]: null } } };
    const toCopy = `To import the rows as new ones, add ${mappingExample(heading)}.`;
    const { name } = kind;
    const issue = isById
      ? {
          message: `There is no such ${name}, or it is deleted. With upsert=id, a row that has an id only updates. ${toCopy}`,
          choices: [copies],
        }
      : {
          message: `The ${name} ${quote(entry.exported.id)} exists already. To update it, use upsert=id. ${toCopy}`,
          choices: [{ parameters: { upsert: "id" } }, copies],
        };
    run.report.add(entry, { path: "id", ...issue });
    return false;
  });
}
