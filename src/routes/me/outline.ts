import * as v from "valibot";
import { route } from "../../http/routes/define-route.ts";
import { mayUse } from "../../http/routes/permission.ts";
import type { Route } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import { describedModel } from "../../openapi/audience/described-model.ts";
import { DEFAULT_TITLE, type OpenApiOptions } from "../../openapi/document.ts";
import type { CallerOutline, WholeKind } from "../../openapi/outline/caller-outline-types.ts";
import { outlineOf } from "../../openapi/outline/outline.ts";
import type { KindOutline, Outline } from "../../openapi/outline/outline-types.ts";
import { noted } from "../schemas.ts";
import { describeCaller } from "./caller.ts";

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
          routes: noted("Those of no kind that the caller may use, such as `GET /keys`.", v.array(v.string())),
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
      const routes = runtime.routes.on("api").filter((one) => mayUse(callerContext, one));
      const version = base.slice(base.lastIndexOf("/") + 1);
      const body: CallerOutline<typeof me> = {
        title,
        version,
        versions: runtime.versions.names,
        base: `/api/${version}`,
        me,
        routes: routes.map(({ method, path }) => `${method} /${path}`),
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
    deletesNew: deletesNew(kind),
    fields: [...kind.fields, ...stamps].map((one) => ({
      ...one,
      operators: one.operators ?? operators[one.type] ?? [],
    })),
  }));
}

function deletesNew({ methods, lifecycle, fields }: KindOutline): boolean {
  const first = fields.find(({ name }) => name === lifecycle?.field)?.default;
  return methods.includes("delete") && lifecycle?.states[String(first)]?.deletable !== false;
}
