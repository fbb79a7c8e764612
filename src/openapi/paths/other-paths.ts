import type { Route } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Model } from "../../model/graph/model.ts";
import { operationOf } from "../operation.ts";
import { pathParameter } from "../parameters.ts";
import { describeRoute, type PathOperation, TENANT_PROBLEMS, takesIdempotencyKey } from "./describe-route.ts";

/** The routes that are about no one kind: those of domains, the tenant's, the operator's, and `/health`. */
export function otherOperations(runtime: ApiRuntime, shownModel: Model, base: string): PathOperation[] {
  const at = (prefix: string, group: string, routes: readonly Route[]): PathOperation[] =>
    routes.flatMap((route) => {
      const described = describeRoute(route, { runtime, shownModel });
      if (!described) return [];
      const path = `${prefix}/${route.path}`;
      const ids = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name = ""]) => pathParameter(name, "Its id."));
      const scopes = route.needs?.scope ? [route.needs.scope] : [];
      const problems = [...TENANT_PROBLEMS, ...(ids.length > 0 ? [404] : []), ...(described.body ? [409] : [])];
      const access =
        route.on === "root"
          ? { security: [], problems: [503] }
          : { security: [{ [route.on === "admin" ? "operator" : "tenant"]: scopes }], problems };
      const operation = operationOf(
        { ...described, parameters: [...ids, ...(described.parameters ?? [])] },
        { group, tag: group, ...access, idempotent: takesIdempotencyKey(route) },
      );
      return [{ path, method: route.method, operation }];
    });
  const { routes } = runtime;
  const domains = [...new Set(shownModel.kinds.map(({ domain }) => domain))];
  return [
    ...domains.flatMap((domain) => at(`${base}/${domain}`, domain, routes.of(domain))),
    ...at(base, "tenant", routes.on("api")),
    ...at("/admin", "operator", routes.on("admin")),
    ...at("", "operator", routes.on("root")),
  ];
}
