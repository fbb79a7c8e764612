import { isOpen } from "../../http/routes/permission.ts";
import { isWrite, type Route } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { collectionName, scopeOf } from "../../model/graph/scopes.ts";
import { operationOf } from "../operation.ts";
import { pathParameter } from "../parameters.ts";
import { describeRoute, type PathOperation, TENANT_PROBLEMS, takesIdempotencyKey } from "./describe-route.ts";

/** Each route of the kind, at its flat path. The nested and singular paths are served too. */
export function entityOperations(runtime: ApiRuntime, shownModel: Model, kind: Kind, base: string): PathOperation[] {
  const operationsOf = (route: Route): PathOperation[] => {
    const described = isOpen(kind, route, runtime.extensions) && describeRoute(route, { runtime, shownModel, kind });
    if (!described) return [];
    const [isOne, writes] = [route.on === "entity", isWrite(route)];
    const ids = isOne ? [pathParameter("id", `An id that starts with \`${kind.prefix}_\`.`)] : [];
    const operation = operationOf(
      { ...described, parameters: [...ids, ...(described.parameters ?? [])] },
      {
        group: collectionName(kind),
        tag: collectionName(kind),
        security: [{ tenant: [route.needs?.scope ?? scopeOf(kind, writes ? "write" : "read")] }],
        problems: [
          ...TENANT_PROBLEMS,
          ...(isOne ? [404] : []),
          ...(writes ? [409] : []),
          ...(writes && isOne ? [412] : []),
          413,
        ],
        idempotent: takesIdempotencyKey(route),
      },
    );
    const path = [base, kind.domain, kind.plural, isOne && "{id}", route.path].filter(Boolean).join("/");
    return [{ path, method: route.method, operation }];
  };
  return runtime.routes.of(kind).flatMap(operationsOf);
}
