import { asStored } from "../../model/graph/as-stored.ts";
import type { Field } from "../../model/graph/field.ts";
import { isToMany, type Kind, type Relation } from "../../model/graph/kind.ts";
import { invalidQuery, quote } from "../../model/problem.ts";
import { prefixOf } from "../../model/storage/id.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { isCurrency } from "../table/amounts.ts";
import { lookUpsOf } from "./look-ups/look-ups.ts";

/** What a heading stands for. */
export interface Meaning {
  /** A field, or a look-up such as `customer.code`. Empty for a column that is skipped. */
  readonly name: string;
  /** What its cells hold, unless they are passed over. */
  readonly field?: Field | undefined;
  /** What the heading says besides, such as a currency. */
  readonly remark?: string;
  /** Set where the heading is not just the name, spelled another way. */
  readonly isLoose?: boolean;
  /** Set where it could stand for several things. */
  readonly mistake?: string;
  /** The names that it could stand for. */
  readonly candidates?: readonly string[];
}

/** What the caller said about a file's headings. */
export interface HeadingOptions {
  readonly columns: Readonly<Record<string, string | null>>;
  readonly skipsUnknown: boolean;
}

export const SKIPPED: Meaning = { name: "" };

const REMARK = /^(.+?)\s*(?:[([]\s*(?:in )?([^()[\]]+?)\s*[)\]]|[\s_,](?:in )?([A-Za-z]{3}))$/;
const LONGEST_HEADING = 200;

const simplify = (heading: string): string => heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

export function isImportable({ origin, rule, readOnly }: Field): boolean {
  return (origin === "input" || origin === "key" || rule === "sequence") && !readOnly;
}

/** Tells what the headings of a table, or the members of a JSON object, stand for in one kind. */
export class Headings {
  readonly kind: Kind;
  readonly options: HeadingOptions;
  readonly #known: ReadonlyMap<string, Meaning>;
  readonly #relations: readonly Relation[];

  constructor(kind: Kind, options: HeadingOptions) {
    this.kind = kind;
    this.options = options;
    // An export's stamps and computed columns are passed over, but for the two that say what its rows were.
    const isRead = (field: Field): boolean => ["version", "deletedAt"].includes(field.name) || isImportable(field);
    const meanings: Meaning[] = [
      ...[...kind.fields.values()].map((field) => ({ name: field.name, field: isRead(field) ? field : undefined })),
      ...lookUpsOf(kind).map(({ name, cell }) => ({ name, field: cell })),
      ...(kind.lifecycle ? [{ name: "actions" }] : []),
    ];
    this.#known = new Map(meanings.map((meaning) => [meaning.name, meaning]));
    this.#relations = [...kind.relations.values()].filter((relation) => !isToMany(relation) || relation.link);
    const unknown = Object.values(options.columns).find((name) => name !== null && !this.#named(name));
    if (typeof unknown === "string") throw invalidQuery("columns", unknownNameMessage("field", unknown, this.writable));
  }

  /** The names that a column can give a value by. */
  get writable(): string[] {
    const given = [...this.#known.values()].filter(
      ({ name, field }) => field && field.origin !== "stamp" && name !== "id",
    );
    return given.map(({ name }) => name);
  }

  /** The entry of `columns` that is about the heading. */
  mappingOf(heading: string): string | undefined {
    const { columns } = this.options;
    if (Object.hasOwn(columns, heading)) return heading;
    // Signs count here: `Fee %` is another column than `Fee`.
    const spellingOf = (text: string): string => text.toLowerCase().replace(/[\s_.-]/g, "");
    const spelling = spellingOf(heading);
    return spelling ? Object.keys(columns).find((mapped) => spellingOf(mapped) === spelling) : undefined;
  }

  /** `sample` gives one of the column's values, which tells an id from a code. */
  match(heading: string, sample?: () => unknown): Meaning | undefined {
    const mapping = this.mappingOf(heading);
    const mapped = mapping === undefined ? undefined : this.options.columns[mapping];
    if (mapped === null) return SKIPPED;
    const [, bare, enclosed, code] = (heading.length <= LONGEST_HEADING && REMARK.exec(heading.trim())) || [];
    const remark = enclosed ?? (code && isCurrency(code.toUpperCase()) ? code.toUpperCase() : undefined);
    const whole = this.#named(mapped ?? heading, sample);
    if (whole) return remark && isCurrency(remark) ? { ...whole, remark } : whole;
    const meaning = bare && remark ? this.#named(bare, sample) : undefined;
    return meaning && { ...meaning, remark, isLoose: true };
  }

  #named(heading: string, sample?: () => unknown): Meaning | undefined {
    const simple = simplify(heading);
    const spelled = (name: string): Meaning | undefined => {
      const alike = [...this.#known.values()].filter((meaning) => simplify(meaning.name) === name);
      // `Product SKU` is the look-up `product.sku`, and not a computed `productSku`.
      return alike.find(({ field }) => field) ?? alike[0];
    };
    const own = this.#known.get(heading) ?? spelled(simple);
    if (own) return own;
    // People call a parent by its kind: `Order Number` for `parent.number`.
    const parent = simplify(this.kind.parent?.name ?? "parent");
    const aliased = simple.startsWith(parent) ? `parent${simple.slice(parent.length)}` : simple;
    const relation = this.#relations.find(({ name }) => [simple, aliased].includes(simplify(name)));
    const meaning = relation ? this.#referenceTo(relation, heading, sample?.()) : spelled(aliased);
    return meaning && { ...meaning, isLoose: true };
  }

  /** A relation's bare name stands for its id, or else for the one unique field that can find its target. */
  #referenceTo({ name, field, target, link }: Relation, heading: string, value: unknown): Meaning | undefined {
    const byId = [...this.#known.values()].find((meaning) => meaning.field && asStored(meaning.field) === field);
    const lookUps = [...this.#known.values()].filter((meaning) => meaning.name.startsWith(`${name}.`));
    if (lookUps.length === 0 || (!link && (value === undefined || prefixOf(value) === target.prefix))) return byId;
    if (lookUps.length === 1) return lookUps[0];
    const names = lookUps.map((meaning) => meaning.name);
    return {
      name: "",
      candidates: names,
      mistake: `Could be ${names.join(" or ")}. Say which, as in ${mappingExample(heading, names[0])}.`,
    };
  }
}

export function mappingExample(heading: string, name: string | null = null): string {
  return `columns={${quote(heading)}: ${JSON.stringify(name)}}`;
}
