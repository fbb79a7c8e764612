import { asStored } from "../../model/graph/as-stored.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { joinPath } from "../../model/problem.ts";
import type { View } from "../../query/sql/table-source.ts";

// Between a field's stored name and the caller's. A `shown` kind is one that a view gave.

export function shownField(shown: Kind, storedName: string): Field | undefined {
  const sameName = shown.fields.get(storedName);
  if (sameName && asStored(sameName).name === storedName) return sameName;
  return [...shown.fields.values()].find(({ stored }) => stored?.name === storedName);
}

/** A stored field's name for an error message. None for a hidden field, since any message may reach a client. */
export function shownName(view: View, kind: Kind, storedName: string): string | undefined {
  const field = shownField(view.shown(kind), storedName);
  return field?.hidden ? undefined : field?.name;
}

/** Whether the view leaves out, renames or converts any of the kind's own fields. */
export function differsFromStored(shown: Kind): boolean {
  return (
    shown.stored !== undefined && (shown.hidden.length > 0 || [...shown.fields.values()].some((one) => one.stored))
  );
}

/**
 * A dotted path of stored names in the caller's names, and the field that it names. Other segments, such as positions
 * and date buckets, stay. It ends before a field that the caller doesn't know.
 */
export function shownPath(shown: Kind, path: string): { path: string; field: Field | undefined } {
  const segments = path.split(".");
  let kind = shown;
  for (const [at, segment] of segments.entries()) {
    const field = shownField(kind, segment);
    if (field) return { path: segments.with(at, field.name).join("."), field };
    if (asStored(kind).fields.has(segment)) return { path: segments.slice(0, at).join("."), field };
    kind = kind.relations.get(segment)?.target ?? kind;
  }
  return { path, field: undefined };
}

/** Those of a descendant are dotted: `items.notes`. */
export function namesInTree(shown: Kind, namesOf: (kind: Kind) => readonly string[]): string[] {
  const nested = shown.children.flatMap((child) =>
    namesInTree(child, namesOf).map((name) => joinPath(child.plural, name)),
  );
  return [...namesOf(shown), ...nested];
}

/** The kind as the application's code knows it while it acts for the caller: as stored, less what is withheld. */
export function kindForCode(view: View, kind: Kind): Kind {
  return view.shown(kind).withholding?.forCode() ?? kind;
}

export function withheldNames(view: View, kind: Kind): readonly string[] {
  return view.shown(kind).withholding?.names ?? [];
}
