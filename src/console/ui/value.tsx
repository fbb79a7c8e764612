import type { VNode } from "preact";
import { findRelated } from "../api/related.ts";
import { Author } from "../entity/history/author.tsx";
import { timeZone } from "../model/abilities.ts";
import { kindOf, memberFieldOf, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Field, Kind } from "../model/outline.ts";
import { wordsOfOption } from "../model/words.ts";
import { hrefOf } from "../state/route.ts";
import { useLookUp } from "../state/use-load.ts";

const TONES = 5;
const formats = new Map<string | undefined, Intl.DateTimeFormat>();

function formatIn(zone: string | undefined): Intl.DateTimeFormat {
  const format =
    formats.get(zone) ??
    new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short", timeZone: zone });
  formats.set(zone, format);
  return format;
}

/** A field's value, to be read. Numbers keep the API's digits. */
export function Value({ field, value }: { field: Field | undefined; value: unknown }): VNode {
  if (value === null || value === undefined) return <span class="faint">—</span>;
  const member = field && memberFieldOf(field);
  if (member && Array.isArray(value)) return <Values member={member} values={value} />;
  if (typeof value === "object") return <code>{JSON.stringify(value)}</code>;
  if (typeof value === "boolean") return <>{value ? "Yes" : "No"}</>;
  const text = String(value);
  const target = kindOf(field?.target);
  if (target) return <Reference key={text} kind={target} id={text} />;
  if (field?.origin === "stamp" && field.name.endsWith("By")) return <Author actor={text} />;
  if (field?.type === "instant") return <Instant value={text} />;
  if (field?.type === "enum")
    return <span class={`badge tone-${(field.options?.indexOf(text) ?? 0) % TONES}`}>{wordsOfOption(text)}</span>;
  return <bdi>{text}</bdi>;
}

/** One field of an entity. A caller with several roles may be shown the field in some entities and not in others. */
export function FieldValue({
  field,
  row,
}: {
  field: Field | undefined;
  row: Readonly<Record<string, unknown>>;
}): VNode {
  const isShown = field && Object.hasOwn(row, field.name);
  return isShown ? <Value field={field} value={row[field.name]} /> : <span class="faint">Not shown</span>;
}

/** Each has its own box, since a value may hold any separator. */
function Values({ member, values }: { member: Field; values: readonly unknown[] }): VNode {
  if (values.length === 0) return <span class="faint">None</span>;
  return (
    <span class="values">
      {values.map((value, at) => (
        <span key={at} class={member.type === "enum" ? undefined : "badge"}>
          <Value field={member} value={value} />{" "}
        </span>
      ))}
    </span>
  );
}

/** In the tenant's zone, with the exact value on hover. */
export function Instant({ value }: { value: string }): VNode {
  return (
    <time dateTime={value} title={value}>
      {Number.isNaN(Date.parse(value)) ? value : formatIn(timeZone()).format(new Date(value))}
    </time>
  );
}

/** By name, or by id where the credential may not read it. */
export function Reference({ kind, id }: { kind: Kind; id: string }): VNode {
  const { value: row, isLoading } = useLookUp(id, () => findRelated(kind, id));
  if (isLoading) return <span class="pending" aria-busy="true" />;
  return row ? <a href={hrefOf(placeOf(kind, id))}>{nameOf(kind, row)}</a> : <code>{id}</code>;
}
