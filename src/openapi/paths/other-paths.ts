import { mayUse } from "../../http/routes/permission.ts";
import type { Route } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Model } from "../../model/graph/model.ts";
import type { Audience } from "../audience/audience.ts";
import { operationOf } from "../operation.ts";
import { pathParameter } from "../parameters.ts";
import type { DocumentPart } from "../schemas/json-schema.ts";
import { describeRoute, type PathOperation, takesIdempotencyKey } from "./describe-route.ts";

const SECURITY: Partial<Record<Route["on"], readonly DocumentPart[]>> = { root: [], admin: [{ operator: [] }] };

/** The routes that are about no one kind: those of domains, the tenant's, the operator's, and `/health`. */
export function otherOperations(
  runtime: ApiRuntime,
  audience: Audience,
  shownModel: Model,
  base: string,
): PathOperation[] {
  const { callerContext, isOperator = false } = audience;
  const isShown = (route: Route): boolean =>
    callerContext ? mayUse(callerContext, route) : isOperator || route.on !== "admin";
  const at = (prefix: string, group: string, routes: readonly Route[]): PathOperation[] =>
    routes.filter(isShown).flatMap((route) => {
      const described = describeRoute(route, { runtime, shownModel });
      if (!described) return [];
      const path = `${prefix}/${route.path}`;
      const ids = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name = ""]) => pathParameter(name, "Its id."));
      const security = SECURITY[route.on];
      const operation = operationOf(
        { ...described, parameters: [...ids, ...(described.parameters ?? [])] },
        { group, tag: group, security, idempotent: takesIdempotencyKey(route) },
      );
      return [{ path, method: route.method, operation }];
    });
  const { routes } = runtime;
  const domains = [...new Set(runtime.model.kinds.map(({ domain }) => domain))];
  return [
    ...domains.flatMap((domain) => at(`${base}/${domain}`, domain, routes.of(domain))),
    ...at(base, "tenant", routes.on("api")),
    ...at("/admin", "operator", routes.on("admin")),
    ...at("", "operator", routes.on("root")),
  ];
}
