import type { CoreRuntime } from "../http/core-runtime.ts";
import type { Route } from "../http/routes/route.ts";
import type { Kind } from "../model/graph/kind.ts";
import { actionRoute } from "./entity/action.ts";
import { finderExportRoute } from "./entity/export.ts";
import { finderRoute } from "./entity/finder.ts";
import { operationRoute } from "./operation.ts";

/** The routes of what the application has declared on a kind, or on the domain of this name. */
export function declaredRoutes({ extensions }: CoreRuntime, subject: Kind | string): Route[] {
  const operations = extensions.operations.of(subject).map(operationRoute);
  if (typeof subject === "string") return operations;
  return [
    ...[...extensions.finders(subject)].flatMap(([name, finder]) => [
      finderRoute(name, finder),
      finderExportRoute(name, finder),
    ]),
    ...Object.entries(subject.lifecycle?.actions ?? {}).map(([name, action]) => actionRoute(name, action)),
    ...operations,
  ];
}
