import * as v from "valibot";
import { route } from "../../http/routes/define-route.ts";
import { mayUse } from "../../http/routes/permission.ts";
import type { Route } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import { describeCaller } from "../../routes/caller.ts";
import { noted } from "../../routes/schemas.ts";
import { describedModel } from "../audience/described-model.ts";
import { DEFAULT_TITLE, type OpenApiOptions } from "../document.ts";
import type { CallerOutline, WholeKind } from "./caller-outline-types.ts";
import { outlineOf } from "./outline.ts";
import type { Outline } from "./outline-types.ts";

const anyObject = () => v.record(v.string(), v.unknown());

export function outlineRoute(runtime: ApiRuntime, { title = DEFAULT_TITLE }: OpenApiOptions = {}): Route {
  return route({
    name: "myOutline",
    method: "GET",
    on: "api",
    path: "me/outline",
    summary: "Outline the model as the caller may use it",
    output: () => ({
      200: [
        "The outline.",
        v.object({
          title: v.string(),
          version: v.string(),
          versions: v.array(v.string()),
          base: v.string(),
          me: noted("As `/me` gives it.", anyObject()),
          manages: v.object({ keys: v.boolean(), webhooks: v.boolean() }),
          hasEvents: v.boolean(),
          workbooks: v.boolean(),
          domains: v.array(anyObject()),
          kinds: noted("As in `x-kindred`, with their stamps and operators.", v.array(anyObject())),
        }),
      ],
    }),
    handle: async (incoming, { base }) => {
      const { callerContext, shownModel } = incoming;
      const me = await describeCaller(incoming);
      const audience = { shown: shownModel, view: callerContext.view, can: me.can, callerContext };
      const outline = outlineOf(runtime, audience, describedModel(audience));
      const mayUseAt = (path: string): boolean =>
        runtime.routes.on("api").some((one) => one.path === path && mayUse(callerContext, one));
      const version = base.slice(base.lastIndexOf("/") + 1);
      const body: CallerOutline<typeof me> = {
        title,
        version,
        versions: runtime.versions.names,
        base: `/api/${version}`,
        me,
        manages: { keys: mayUseAt("keys"), webhooks: mayUseAt("webhooks") },
        hasEvents: mayUseAt("changes/live"),
        workbooks: runtime.workbooks !== undefined,
        domains: outline.domains,
        kinds: wholeKinds(outline),
      };
      return { status: 200, body };
    },
  });
}

/** A document gives the stamps, and each type's operators, only once. */
function wholeKinds({ kinds, stamps, operators }: Pick<Outline, "kinds" | "stamps" | "operators">): WholeKind[] {
  return kinds.map((kind) => ({
    ...kind,
    fields: [...kind.fields, ...stamps].map((one) => ({
      ...one,
      operators: one.operators ?? operators[one.type] ?? [],
    })),
  }));
}
