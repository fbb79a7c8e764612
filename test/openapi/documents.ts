import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

const ADMIN_TOKEN = "abcdefghijklmnopqrstuvwxyz0123456789";

/** The text of the operator's document, with no server and no database. */
export async function documentTextOf(api, version = "v1", mount = "") {
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  const request = new Request(`http://localhost${mount}/api/${version}/openapi.json`, { headers });
  const response = await api.fetch(request, { ADMIN_TOKEN });
  if (response.status !== 200) throw new Error(await response.text());
  return response.text();
}

export const documentOf = async (...place) => JSON.parse(await documentTextOf(...place));

export function operationsOf(document) {
  return Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({
      security: document.security,
      ...operation,
      path,
      method: method.toUpperCase(),
      parameters: (operation.parameters ?? []).map((parameter) => resolve(document, parameter)),
      requestBody: resolve(document, operation.requestBody),
    })),
  );
}

export const operationAt = (document, id) => operationsOf(document).find(({ operationId }) => operationId === id);

/** An object's schema with the members of its `allOf` as its own. */
export function flattened(document, schema) {
  if (!schema?.allOf) return schema;
  const { allOf, ...own } = schema;
  const parts = [...allOf.map((part) => flattened(document, resolve(document, part))), own];
  const properties = Object.assign({}, ...parts.map((part) => part.properties));
  return { type: "object", properties, required: [...new Set(parts.flatMap(({ required = [] }) => required))] };
}

export function resolve(document, part) {
  if (!part?.$ref) return part;
  const [, ...names] = part.$ref.split("/");
  return names.reduce((at, name) => at[name], document);
}

/**
 * Gives what is wrong with a value, by a schema of the document. The document leaves objects open, so that a field can
 * be added. Here they are closed, so that a member that it doesn't describe is a flaw.
 */
function checkerOf(document) {
  const rebased = (part) =>
    JSON.parse(
      JSON.stringify(part, (name, given) => {
        const value = given?.allOf ? flattened(document, given) : given;
        if (name === "$ref") return value.replace("#/components/schemas/", "document#/$defs/");
        return value?.type === "object" && value.properties ? { additionalProperties: false, ...value } : value;
      }),
    );
  const ajv = addFormats(
    new Ajv2020({ strictTypes: false, strictRequired: false, inlineRefs: false, keywords: ["x-kind"] }),
  );
  ajv.addSchema({ $id: "document", $defs: rebased(document.components.schemas) });
  const compiled = new Map();
  return (schema, value) => {
    const text = JSON.stringify(schema);
    if (!compiled.has(text)) compiled.set(text, ajv.compile(rebased(schema)));
    const validate = compiled.get(text);
    return validate(value)
      ? []
      : validate.errors.map((error) => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`);
  };
}

/** Gives all in which a request, or a response, differs from an operation's description. */
export function judgeOf(document) {
  const check = checkerOf(document);
  const isField = (name) => document["x-kindred"].kinds.some(({ fields }) => fields.some((one) => one.name === name));
  const checkContent = (content, type, body) => {
    const schema = content?.[type?.split(";")[0]]?.schema;
    if (!schema) return [`${type} is not described`];
    return /[/+]json/.test(type) ? check(schema, body) : [];
  };
  return {
    request({ parameters, requestBody }, { query = {}, body, headers }) {
      const isDescribed = (name) =>
        parameters.some(
          (one) =>
            one.name === name ||
            (one.explode && name in (one.schema.properties ?? {})) ||
            (one.name === "conditions" && isField(name)),
        );
      const strangers = Object.keys(query).filter((name) => !isDescribed(name));
      if (body === undefined) return requestBody?.required ? [...strangers, "the body is missing"] : strangers;
      const type = new Headers(headers).get("content-type") ?? "application/json";
      const sent = typeof body === "string" ? body : JSON.parse(JSON.stringify(body));
      return [...strangers, ...checkContent(requestBody?.content, type, sent)];
    },
    response({ responses }, { status, headers, text, body }) {
      const described = resolve(document, responses[status] ?? (status >= 400 ? responses.default : undefined));
      if (!described) return [`${status} is not described`];
      const strangers = Object.keys(document.components.headers).filter(
        (name) => headers.has(name) && !described.headers?.[name],
      );
      // An export of no rows is an empty file.
      if (text === "" && headers.get("content-type")?.includes("ndjson")) return strangers;
      if (text === "") return described.content ? [...strangers, "the body is missing"] : strangers;
      return [...strangers, ...checkContent(described.content, headers.get("content-type"), body)];
    },
  };
}
