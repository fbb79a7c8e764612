import { writtenResponse } from "../../http/response/entity-responses.ts";
import { precondition } from "../../http/response/etag.ts";
import { entityRoute } from "../../http/routes/define-route.ts";
import type { Route } from "../../http/routes/route.ts";
import type { Action } from "../../model/declare/options/lifecycle.ts";
import { changing } from "./descriptions.ts";

export function actionRoute(action: string, { from, to }: Action): Route {
  return entityRoute({
    name: `act.${action}`,
    method: "POST",
    on: "entity",
    path: action,
    uses: "act",
    describe: ({ kind }) => ({
      ...changing(kind),
      summary: `Move one ${kind.name} from ${[from].flat().join(" or ")} to ${to}`,
    }),
    call: (repository, { id, headers }) => repository.act(id, action, precondition(headers)),
    respond: writtenResponse,
  });
}
