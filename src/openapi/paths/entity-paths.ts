import { isOffered, isOpen, mayUse } from "../../http/routes/permission.ts";
import type { Route } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Way } from "../../model/bypasses.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { findersFor, isGranted, mayTake } from "../audience/access.ts";
import type { Audience } from "../audience/audience.ts";
import { operationOf, parameterRef } from "../operation.ts";
import { pathParameter } from "../parameters.ts";
import { describeRoute, type PathOperation, takesIdempotencyKey } from "./describe-route.ts";

/** The parameters that need a permission of their own. */
const GUARDED_PARAMETERS: Readonly<Record<string, Way>> = { asOf: "asOf", purge: "purge" };

/** Each route of the kind that the audience may use, at its flat path. The nested and singular paths are served too. */
export function entityOperations(
  runtime: ApiRuntime,
  audience: Audience,
  shownModel: Model,
  kind: Kind,
  base: string,
): PathOperation[] {
  const refused = Object.entries(GUARDED_PARAMETERS).flatMap(([name, way]) =>
    mayTake(audience, kind, way) ? [] : parameterRef(name).$ref,
  );
  const group = collectionName(kind);
  return routesFor(runtime, audience, asStored(kind)).flatMap((route) => {
    const described = describeRoute(route, { runtime, shownModel, kind });
    if (!described) return [];
    const isOne = route.on === "entity";
    const parameters = [
      ...(isOne ? [pathParameter("id", "Its id.")] : []),
      ...(described.parameters ?? []).filter(({ $ref }) => !refused.includes($ref)),
    ];
    const idempotent = takesIdempotencyKey(route);
    const operation = operationOf({ ...described, parameters }, { group, tag: group, idempotent });
    const path = [base, kind.domain, kind.plural, isOne && "{id}", route.path].filter(Boolean).join("/");
    return [{ path, method: route.method, operation }];
  });
}

function routesFor(runtime: ApiRuntime, audience: Audience, kind: Kind): Route[] {
  const { callerContext } = audience;
  const finders = findersFor(runtime, audience, kind).map(([name]) => name);
  const isUsable = ({ uses, path = "" }: Route): boolean => {
    if (uses === "query") return finders.includes(path.split("/")[0] ?? "");
    // A caller who may only update can still upsert an array, but is told of that only where it imports.
    return (uses !== "create" && uses !== "blank") || isGranted(audience, kind, "create");
  };
  return runtime.routes
    .of(kind)
    .filter((route) => isOffered(kind, route) && isUsable(route))
    .filter((route) => (callerContext ? mayUse(callerContext, route, kind) : isOpen(kind, route, runtime.extensions)));
}
