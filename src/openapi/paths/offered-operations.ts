import { isOffered, isOpen, mayUse } from "../../http/routes/permission.ts";
import type { Route } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Way } from "../../model/bypasses.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import { type Kind, pathOfKind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { findersFor, isGranted, mayTake } from "../audience/access.ts";
import type { Audience } from "../audience/audience.ts";
import { parameterRef } from "../operation.ts";
import { describeRoute, type PathOperation } from "./describe-route.ts";

/** The parameters that need a permission of their own. */
const GUARDED_PARAMETERS: Readonly<Record<string, Way>> = { asOf: "asOf", purge: "purge" };

/** Each route that the audience may use. A kind's are at its flat path, though the nested and singular paths are served too. */
export function offeredOperations(
  runtime: ApiRuntime,
  audience: Audience,
  shownModel: Model,
  base: string,
): PathOperation[] {
  const { callerContext, isOperator = false } = audience;
  const ofKind = (kind: Kind): PathOperation[] => {
    const refused = Object.entries(GUARDED_PARAMETERS).flatMap(([name, way]) =>
      mayTake(audience, kind, way) ? [] : parameterRef(name).$ref,
    );
    const [prefix, group] = [`${base}${pathOfKind(kind)}`, collectionName(kind)];
    const place = { runtime, shownModel, kind, prefix, group, refused };
    return routesFor(runtime, audience, asStored(kind)).flatMap((route) => describeRoute(route, place));
  };
  const at = (prefix: string, group: string, routes: readonly Route[]): PathOperation[] =>
    routes
      .filter((route) => (callerContext ? mayUse(callerContext, route) : isOperator || route.on !== "admin"))
      .flatMap((route) => describeRoute(route, { runtime, shownModel, prefix, group }));
  const domains = [...new Set(runtime.model.kinds.map(({ domain }) => domain))];
  return [
    ...shownModel.kinds.flatMap(ofKind),
    ...domains.flatMap((domain) => at(`${base}/${domain}`, domain, runtime.routes.of(domain))),
    ...at(base, "tenant", runtime.routes.on("api")),
    ...at("/admin", "operator", runtime.routes.on("admin")),
    ...at("", "operator", runtime.routes.on("root")),
  ];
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
    .filter((route) => isOffered(kind, route) && isUsable(route) && !(kind.single && route.on === "collection"))
    .filter((route) => (callerContext ? mayUse(callerContext, route, kind) : isOpen(kind, route, runtime.extensions)));
}
