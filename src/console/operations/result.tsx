import { Fragment, type VNode } from "preact";
import { allKinds, fieldOf, ownFields } from "../model/model.ts";
import type { Kind, Row } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { Table } from "../ui/table.tsx";
import { Instant, Reference, Value } from "../ui/value.tsx";

type Members = Readonly<Record<string, unknown>>;

/** A browser lays out a longer table slowly. */
const MOST_ROWS = 1_000;
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d.*(Z|[+-]\d\d:\d\d)$/;
const NUMBER = /^-?\d+(\.\d+)?$/;

const isMembers = (value: unknown): value is Members =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function kindOfId(value: unknown): Kind | undefined {
  const prefix = typeof value === "string" ? /^([a-z0-9]+)_\w{13}$/i.exec(value)?.[1] : undefined;
  return allKinds().find((kind) => kind.prefix === prefix);
}

/** The value as an entity, if it is a whole one and doesn't merely hold an id. */
export function entityIn(value: unknown): { readonly kind: Kind; readonly row: Row } | undefined {
  const kind = isMembers(value) && "version" in value && "createdAt" in value && kindOfId(value.id);
  return kind ? { kind, row: value as Row } : undefined;
}

/** What an operation returned, laid out by its shape. */
export function Result({ output }: { output: unknown }): VNode {
  const isWrapped = isMembers(output) && Object.keys(output).join() === "data";
  return (
    <div class="result" role="status">
      <Part label="Result" value={isWrapped ? output.data : output} />
    </div>
  );
}

function Part({ label, value }: { label: string; value: unknown }): VNode {
  if (Array.isArray(value)) return <List label={label} values={value} />;
  if (isMembers(value)) {
    return (
      <dl class="details">
        {namesIn(value).map((name) => (
          <Fragment key={name}>
            <dt>{labelFor(name, [value])}</dt>
            <dd>
              <Member of={value} name={name} label={`${label}: ${headingOf(name)}`} />
            </dd>
          </Fragment>
        ))}
      </dl>
    );
  }
  const kind = kindOfId(value);
  if (kind) return <Reference key={value} kind={kind} id={String(value)} />;
  if (typeof value === "string" && INSTANT.test(value)) return <Instant value={value} />;
  return <Value field={undefined} value={value} />;
}

function Member({ of: holder, name, label }: { of: Members; name: string; label: string }): VNode {
  const kind = entityIn(holder)?.kind;
  const field = kind && name !== "id" ? fieldOf(kind, name) : undefined;
  return field ? <Value field={field} value={holder[name]} /> : <Part label={label} value={holder[name]} />;
}

function List({ label, values }: { label: string; values: readonly unknown[] }): VNode {
  if (values.length === 0) return <span class="faint">None</span>;
  const shown = values.slice(0, MOST_ROWS);
  return (
    <>
      {shown.every(isMembers) ? (
        <Rows label={label} rows={shown} />
      ) : (
        <ul>
          {shown.map((value, at) => (
            <li key={at}>
              <Part label={`${label} ${at + 1}`} value={value} />
            </li>
          ))}
        </ul>
      )}
      {shown.length < values.length && (
        <p class="note">
          These are the first {shown.length.toLocaleString()} of {values.length.toLocaleString()}.
        </p>
      )}
    </>
  );
}

function Rows({ label, rows }: { label: string; rows: readonly Members[] }): VNode {
  const columns = [...new Set(rows.flatMap(namesIn))].map((name) => ({
    name,
    style: rows.every((row) => NUMBER.test(String(row[name] ?? 0))) ? "number" : undefined,
  }));
  const heads = columns.map(({ name, style }) => (
    <th key={name} scope="col" class={style}>
      {labelFor(name, rows)}
    </th>
  ));
  return (
    <Table label={label} heads={heads}>
      {rows.map((row, at) => (
        <tr key={at}>
          {columns.map(({ name, style }) => (
            <td key={name} class={style}>
              <Member of={row} name={name} label={`${label} ${at + 1}: ${headingOf(name)}`} />
            </td>
          ))}
        </tr>
      ))}
    </Table>
  );
}

/** An entity is shown by its link and its own fields. Its page has the rest. */
function namesIn(value: Members): string[] {
  const kind = entityIn(value)?.kind;
  return kind ? ["id", ...ownFields(kind).flatMap(({ name }) => (name in value ? name : []))] : Object.keys(value);
}

/** An id is shown as its entity's name, so `customerId` is headed "Customer". */
function labelFor(name: string, holders: readonly Members[]): string {
  const kind = holders.map((holder) => kindOfId(holder[name])).find(Boolean);
  if (!kind) return headingOf(name);
  return headingOf(name === "id" || name === "parentId" ? kind.name : name.replace(/Id$/, ""));
}
