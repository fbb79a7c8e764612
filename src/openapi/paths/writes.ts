import type { Way } from "../../model/bypasses.ts";
import type { Action } from "../../model/declare/options/lifecycle.ts";
import { offers } from "../../model/declare/options/operations.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { json, mergePatch, parameterRef, type RouteDescription, response } from "../operation.ts";
import { exampleField, filterParameters } from "../parameters.ts";
import { amountsOf, kindRef, manyOf } from "../schemas/entity-schemas.ts";
import { type DocumentParts, INTEGER, listOf, objectOf } from "../schemas/json-schema.ts";
import type { RouteLocation } from "./reads.ts";
import { MATCH } from "./reads.ts";

const IF_MATCH = parameterRef("If-Match");
const ECHO = "Stamps and computed fields in the body are ignored, and an unknown field is refused.";
const BULK = "All or none. With no condition it is refused. A bare value means equality.";
const COUNT: DocumentParts = { 200: response("How many matched.", json(objectOf({ count: INTEGER }))) };

/** What the routes that change one entity share. */
function changing(kind: Kind): Pick<RouteDescription, "parameters" | "responses"> {
  return {
    parameters: [IF_MATCH],
    responses: { 200: response(`The ${kind.name} as it is now.`, json(kindRef(kind)), ["ETag"]) },
  };
}

function changingTree(kind: Kind): Pick<RouteDescription, "parameters" | "responses"> {
  return { ...changing(kind), parameters: [...(kind.children.length > 0 ? [parameterRef("prune")] : []), IF_MATCH] };
}

/** Like `RouteDescriptions`, for the routes of which an override may withhold a part. */
export type WriteDescriptions = Readonly<
  Record<string, (place: RouteLocation, isOpen: (way: Way) => boolean) => RouteDescription | undefined>
>;

export const WRITES: WriteDescriptions = {
  "POST collection": ({ kind, ancestors }, isOpen) => {
    const needsParent = kind.parent !== ancestors.at(-1);
    const input = needsParent ? { allOf: [kindRef(kind, "create")], required: ["parentId"] } : kindRef(kind, "create");
    const output = json({ anyOf: [kindRef(kind), objectOf({ data: listOf(kindRef(kind)) })] });
    const upserts = offers(kind, "upsert") && (isOpen("upsert") || isOpen("upsertMany"));
    const bodies = [
      ...(isOpen("create") || (upserts && isOpen("upsert")) ? [input] : []),
      ...(isOpen("createMany") || (upserts && isOpen("upsertMany")) ? [manyOf(input)] : []),
    ];
    return {
      name: "create",
      summary: `Create one ${kind.name}, or several`,
      description: `An array creates all or none, and is answered with \`data\` in the same order. ${ECHO}`,
      parameters: upserts ? [parameterRef("upsert")] : [],
      body: json({ anyOf: bodies }),
      responses: {
        ...(upserts && { 200: response("With `upsert`: it existed, or the body was an array.", output, ["ETag"]) }),
        201: response("Created.", output, ["ETag", "Location"]),
      },
    };
  },
  "PUT entity": ({ kind }) => ({
    ...changingTree(kind),
    name: "replace",
    summary: `Replace one ${kind.name}`,
    description: `Fields that are left out go back to their defaults. ${ECHO}`,
    body: json(kindRef(kind, "replace")),
  }),
  "PATCH entity": ({ kind }) => ({
    ...changingTree(kind),
    name: "update",
    summary: `Change one ${kind.name}`,
    description: `A JSON Merge Patch: fields that are left out stay, and null clears. ${ECHO}`,
    body: mergePatch(kindRef(kind, "patch")),
  }),
  "DELETE entity": ({ kind }, isOpen) => ({
    name: "delete",
    summary: `Delete one ${kind.name}${kind.children.length > 0 ? " and its descendants" : ""}`,
    parameters: [...(offers(kind, "purge") && isOpen("purge") ? [parameterRef("purge")] : []), IF_MATCH],
    responses: { 204: response("Deleted.") },
  }),
  "POST entity/increment": ({ kind }) => {
    const amounts = amountsOf(kind);
    if (Object.keys(amounts).length === 0) return undefined;
    return {
      ...changing(kind),
      name: "increment",
      summary: `Add to the numbers of one ${kind.name}, atomically`,
      body: json(objectOf({}, amounts)),
    };
  },
  "POST entity/restore": ({ kind }) => ({
    ...changing(kind),
    name: "restore",
    summary: `Undo the deletion of one ${kind.name}`,
  }),
  "PATCH collection": ({ kind }) => ({
    name: "updateMany",
    summary: `Change all ${kind.plural} that match`,
    description: BULK,
    parameters: filterParameters(kind, MATCH, exampleField),
    body: mergePatch(kindRef(kind, "patch")),
    responses: COUNT,
  }),
  "DELETE collection": ({ kind }) => ({
    name: "deleteMany",
    summary: `Delete all ${kind.plural} that match`,
    description: BULK,
    parameters: filterParameters(kind, MATCH, exampleField),
    responses: COUNT,
  }),
};

export function describeAction({ kind }: RouteLocation, name: string, { from, to }: Action): RouteDescription {
  return {
    ...changing(kind),
    name: `act.${name}`,
    summary: `Move one ${kind.name} from ${[from].flat().join(" or ")} to ${to}`,
  };
}
