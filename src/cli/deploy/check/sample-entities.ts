import * as v from "valibot";
import { unknownNameMessage } from "../../../model/unknown-name.ts";
import { isRecord } from "../../../model/values/json.ts";
import type { KindOutline, Outline } from "../../../openapi/outline/outline-types.ts";
import { type DocumentPart, type DocumentParts, minimalExample } from "../../../openapi/schemas/json-schema.ts";

/** Fields to write, by the id of a kind. */
export type Samples = Readonly<Record<string, Readonly<Record<string, unknown>>>>;

/** An entity to create. `references` gives, for each field that needs an id, the kind of an earlier one. */
export interface SampleEntity {
  readonly kind: KindOutline;
  readonly values: Readonly<Record<string, unknown>>;
  readonly references: readonly (readonly [field: string, kind: string])[];
}

export const SAMPLE_OPTION = {
  type: "string",
  description: 'Fields for the check to write, where its own are refused: {"sales.order":{"code":"A-1"}}',
} as const;

export function parseSamples(text = "{}"): Samples {
  const isSamples = (value: unknown): boolean => isRecord(value) && Object.values(value).every(isRecord);
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), v.check(isSamples)), text);
  if (parsed.success) return parsed.output as Samples;
  throw new Error('--sample must be JSON that gives fields by kind, such as {"sales.order":{"code":"A-1"}}.');
}

/**
 * For each kind that a client can create, what to write: the entities that it needs, and then itself. The kinds of
 * `samples` come first, and then those that need the fewest others.
 */
export function planSampleEntities({ kinds }: Outline, samples: Samples): SampleEntity[][] {
  const ids = kinds.map(({ id }) => id);
  for (const id of Object.keys(samples)) if (!ids.includes(id)) throw new Error(unknownNameMessage("kind", id, ids));

  const add = (id: string, plan: SampleEntity[], waiting: readonly string[]): boolean => {
    if (plan.some(({ kind }) => kind.id === id)) return true;
    const kind = kinds.find((candidate) => candidate.id === id);
    if (!kind?.methods.includes("create") || waiting.includes(id)) return false;
    const needed = kind.fields.filter(({ name, required }) => required || name === "parentId");
    const references = needed.flatMap(({ name, target }) => (target ? [[name, target] as const] : []));
    if (!references.every(([, target]) => add(target, plan, [...waiting, id]))) return false;
    const values = needed.filter(({ target }) => !target).map(({ name, schema }) => [name, sampleValue(schema)]);
    plan.push({ kind, values: { ...Object.fromEntries(values), ...samples[id] }, references });
    return true;
  };
  const rank = (plan: SampleEntity[]): number => (Object.hasOwn(samples, plan.at(-1)?.kind.id ?? "") ? 0 : plan.length);
  return ids
    .flatMap((id) => {
      const plan: SampleEntity[] = [];
      return add(id, plan, []) ? [plan] : [];
    })
    .sort((one, other) => rank(one) - rank(other));
}

/** The body of a POST, with the ids that `idOf` gives for the kinds that it refers to. */
export function bodyOf({ values, references }: SampleEntity, idOf: (kind: string) => string | undefined): object {
  return { ...values, ...Object.fromEntries(references.map(([field, kind]) => [field, idOf(kind)])) };
}

/** The example that the OpenAPI document gives, brought within the schema's bounds. */
function sampleValue(schema: DocumentPart): unknown {
  const {
    anyOf,
    format,
    items,
    properties,
    minItems = 0,
    minLength = 0,
    maxLength,
    exclusiveMinimum,
    maximum,
  } = schema;
  if ("const" in schema) return schema.const;
  if (Array.isArray(anyOf)) return sampleValue(anyOf[0]);
  if (format === "uri") return "https://example.com/";
  const example = minimalExample({ ...schema, type: [schema.type].flat()[0] });
  if (schema.enum || schema.examples) return example;
  if (Array.isArray(example))
    return Array.from({ length: Number(minItems) }, () => sampleValue((items ?? {}) as DocumentPart));
  if (typeof example === "string")
    return example.padEnd(Number(minLength), "x").slice(0, maxLength as number | undefined);
  if (typeof example === "number")
    return Math.min(Math.max(example, Number(exclusiveMinimum ?? 0) + 1), Number(maximum ?? Number.POSITIVE_INFINITY));
  if (!isRecord(example)) return example;
  return Object.fromEntries(
    Object.keys(example).map((name) => [name, sampleValue((properties as DocumentParts | undefined)?.[name] ?? {})]),
  );
}
