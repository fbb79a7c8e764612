import * as v from "valibot";
import { isFieldName } from "../declare/check-declaration.ts";
import { unknownNameInOption } from "../declare/check-field-options.ts";
import { type AnyEntity, declarationError } from "../declare/declaration.ts";
import {
  FUNCTION,
  listOf,
  optionMistake,
  optionsOf,
  recordOf,
  TEXT,
  VALIBOT_SCHEMA,
} from "../declare/option-schemas.ts";
import { findUnusableAction } from "../input/action.ts";
import { quote } from "../problem.ts";
import { queryWordsOf } from "./check-names.ts";
import { type Conversion, isRequired, isWritable } from "./field.ts";
import { fieldOf, type Kind } from "./kind.ts";
import type { Model } from "./model.ts";
import { buildShownModel, type Mapping, type Withholding } from "./shown-model.ts";

const CONVERSION = optionsOf("{ schema, show, store }", { schema: VALIBOT_SCHEMA, show: FUNCTION, store: FUNCTION });
const MAPPING = optionsOf(
  '{ rename: { title: "name" } }',
  {},
  {
    map: recordOf("{ cents: { schema, show, store } }", CONVERSION),
    rename: recordOf('{ title: "name" }', TEXT),
    omit: listOf('["origin"]'),
  },
);

interface Version {
  readonly mappings: Map<Kind, Mapping>;
  /** By what is withheld, or by the stored model if nothing is. Each is built when it is first asked for. */
  readonly models: WeakMap<Withholding | Model, Model>;
}

/** The versions of the API, and the model that each shows. */
export class Versions {
  readonly #stored: Model;
  readonly #versions = new Map<string, Version>();

  constructor(stored: Model) {
    this.#stored = stored;
    this.declare("v1");
  }

  get names(): string[] {
    return [...this.#versions.keys()];
  }

  modelOf(name: string | undefined, given?: Withholding): Model | undefined {
    const version = this.#versions.get(name ?? "");
    if (!version) return undefined;
    const withholding = given?.model === this.#stored ? undefined : given;
    const model = version.models.get(withholding ?? this.#stored) ?? this.#build(version, withholding);
    version.models.set(withholding ?? this.#stored, model);
    return model;
  }

  declare(name: string, entity?: AnyEntity, mapping: Mapping = {}): void {
    if (!/^[\w.-]+$/.test(name)) throw new Error(`Version "${name}": name it as a path segment, such as "v2".`);
    const mappings = this.#versions.get(name)?.mappings ?? new Map<Kind, Mapping>();
    if (entity) {
      const kind = this.#stored.kindOf(entity);
      const mistake = mappings.has(kind)
        ? "it is mapped twice."
        : (optionMistake(MAPPING, mapping) ?? mappingMistake(kind, mapping) ?? lossMistake(kind, mapping));
      if (mistake) throw declarationError(entity.name, `in version ${name}, ${mistake}`);
      mappings.set(kind, mapping);
    }
    this.#versions.set(name, { mappings, models: new WeakMap() });
  }

  #build({ mappings }: Version, withholding: Withholding | undefined): Model {
    if (!withholding && mappings.size === 0 && this.#stored.kinds.every((kind) => kind.hidden.length === 0))
      return this.#stored;
    return buildShownModel(this.#stored, (kind) => mappings.get(kind), { withholding });
  }
}

function mappingMistake(kind: Kind, mapping: Mapping): string | undefined {
  const { map = {}, rename = {}, omit = [] } = mapping;
  const fields = [...kind.fields.values()];
  // Ids, stamps, references and the state mean the same in every version.
  const mappable = fields
    .filter(({ name, hidden, target }) => name in kind.columns && !hidden && !target && name !== kind.lifecycle?.field)
    .map(({ name }) => name);
  const needed = fields.find((field) => omit.includes(field.name) && isRequired(field) && !field.readOnly);
  const unusable = findUnusableAction(kind, Object.keys(kind.lifecycle?.actions ?? {}), (name) => omit.includes(name));
  const shown = [
    ...fields.filter(({ name }) => !omit.includes(name)).map(({ name }) => rename[name] ?? name),
    ...[...kind.relations.values()].filter((one) => !one.field.hidden).map(({ name }) => name),
    ...queryWordsOf(kind).keys(),
  ];
  const misnamed = Object.values(rename).find(
    (name) => !isFieldName(name) || shown.indexOf(name) !== shown.lastIndexOf(name),
  );
  return (
    unknownNameInOption(
      "version",
      "column that can be mapped",
      [...Object.keys({ ...map, ...rename }), ...omit],
      mappable,
    ) ??
    (needed && `"${needed.name}" is required, so no client could create one without it. Give it a default.`) ??
    (unusable &&
      `the action "${unusable.action}" requires "${unusable.name}", so no client could take it. Show the field, or move it to "optionalInput".`) ??
    (misnamed && `the name "${misnamed}" is taken, reserved or not camelCase.`)
  );
}

/** A client that reads a value and puts it back must not change it. That can be tried where the values are few. */
function lossMistake(kind: Kind, { map = {} }: Mapping): string | undefined {
  for (const [name, conversion] of Object.entries(map)) {
    const field = fieldOf(kind, name);
    const values = field.type.name === "boolean" ? [true, false] : (field.type.options ?? []);
    const changed = isWritable(field) ? values.find((value) => !comesBack(conversion, value)) : undefined;
    if (changed !== undefined)
      return `store() doesn't undo show() for ${quote(changed)} in "${name}", so a client that puts back what it read would change it. Show each value differently, or omit the field.`;
  }
  return undefined;
}

function comesBack({ schema, show, store }: Conversion, value: unknown): boolean {
  try {
    return store(v.parse(schema, show(value))) === value;
  } catch {
    // The request fails too, and so changes nothing.
    return true;
  }
}
