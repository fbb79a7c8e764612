import { mayUse } from "../../http/routes/permission.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Audience } from "./audience.ts";

/** All about an audience that decides its document. */
export function audienceKey(runtime: ApiRuntime, { shown, can, callerContext, isOperator }: Audience): unknown {
  if (!callerContext) return isOperator ? "operator" : "public";
  const { role, roles = role, scopes } = callerContext.caller;
  const withheld = shown.kinds.map(({ withholding }) => withholding?.names ?? []);
  // Whether a caller is an owner also depends on its group and on the access rules.
  const routes = runtime.routes.on("api").map((route) => mayUse(callerContext, route));
  return { roles, scopes: scopes.toSorted(), can, withheld, routes };
}
