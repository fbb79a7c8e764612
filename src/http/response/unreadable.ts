import { isAnonymous } from "../../model/caller.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { Problem } from "../../model/problem.ts";
import { isRecord } from "../../model/values/json.ts";
import type { View } from "../../repository/access/view.ts";
import type { CallerContext } from "../../repository/context.ts";
import type { RouteResponse } from "../routes/route.ts";

const mayRead = (view: View, kind: Kind): boolean =>
  view.allows(asStored(kind), "get") || view.allows(asStored(kind), "list");

/** A create answers with what it made. An anonymous caller gets only the entities of the kinds that it may read. */
export function withoutUnreadable(
  { caller, view }: CallerContext,
  kind: Kind,
  created: RouteResponse,
  isMany: boolean,
): RouteResponse {
  if (!isAnonymous(caller)) return created;
  const body = created.body as Values;
  const shown = isMany
    ? { data: (body.data as Values[]).map((one) => readable(view, kind, one)) }
    : readable(view, kind, body);
  // The entity's tag has digests of its lists.
  const { Location } = created.headers ?? {};
  return { status: created.status, body: shown, headers: Location && mayRead(view, kind) ? { Location } : {} };
}

/** A check on a rollup names the entity that would break it, which an anonymous caller may know nothing of. */
export function withoutEntityId(error: unknown): unknown {
  if (!(error instanceof Problem) || error.code !== "out_of_bounds") return error;
  const {
    code,
    message,
    errors,
    headers,
    cause,
    extensions: { id: _id, ...extensions },
  } = error;
  return new Problem(code, message, { errors, headers, cause, extensions });
}

function readable(view: View, kind: Kind, entity: Values): Values {
  if (!mayRead(view, kind)) return {};
  const members = Object.entries(entity).flatMap(([name, value]) => {
    const target = kind.relations.get(name)?.target;
    if (!target) return [[name, value]];
    const show = (held: unknown): unknown => (isRecord(held) ? readable(view, target, held) : held);
    return mayRead(view, target) ? [[name, Array.isArray(value) ? value.map(show) : show(value)]] : [];
  });
  return Object.fromEntries(members);
}
