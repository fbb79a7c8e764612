import { writtenResponse } from "../../http/response/entity-responses.ts";
import { precondition } from "../../http/response/etag.ts";
import { entityRoute } from "../../http/routes/define-route.ts";
import type { Route } from "../../http/routes/route.ts";
import type { Action } from "../../model/declare/options/lifecycle.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { inputFieldsOf } from "../../model/input/action.ts";
import { json } from "../../openapi/operation.ts";
import { type DocumentParts, inputSchema, minimalExample, objectOf } from "../../openapi/schemas/json-schema.ts";
import { storedActionInput } from "../../repository/access/stored-input.ts";
import { changing } from "./descriptions.ts";

const GUARDED = "This action has a guard. While the guard doesn't hold, the answer is 409.";

export function actionRoute(action: string, { from, to, when, message, input = [] }: Action): Route {
  return entityRoute({
    name: `act.${action}`,
    method: "POST",
    on: "entity",
    path: action,
    uses: "act",
    hasBody: "optional",
    describe: ({ kind }) => ({
      ...changing(kind),
      summary: `Move one ${kind.name} from ${[from].flat().join(" or ")} to ${to}`,
      description: when === undefined ? undefined : [GUARDED, message].filter(Boolean).join(" "),
      body: describeInput(kind, action),
      isBodyOptional: input.length === 0,
    }),
    call: (repository, { kind, id, headers, body }) =>
      repository.act(id, action, { ...precondition(headers), input: storedActionInput(kind, action, body) }),
    respond: writtenResponse,
  });
}

function describeInput(kind: Kind, action: string): DocumentParts | undefined {
  const fields = inputFieldsOf(kind, action);
  if (fields.length === 0) return undefined;
  const schemasOf = (isRequired: boolean): DocumentParts =>
    Object.fromEntries(
      fields
        .filter(({ required }) => required === isRequired)
        .map(({ field }) => [field.name, inputSchema({ ...field, nullable: field.nullable && !isRequired })]),
    );
  const schema = objectOf(schemasOf(true), schemasOf(false));
  return json({ ...schema, examples: [minimalExample(schema)] });
}
