import type * as v from "valibot";
import { ISOLATIONS, type Isolation } from "../../db/session.ts";
import { GUARDING_METHODS, type GuardingMethod, WAYS, type Way } from "../../model/bypasses.ts";
import type { Caller } from "../../model/caller.ts";
import { hasColumnSet } from "../../model/declare/column-set.ts";
import { type AnyEntity, type Columns, declarationError, isEntity } from "../../model/declare/declaration.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import type { Problem } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { PAGE_OPTIONS } from "../../query/options.ts";
import { type AllowedBypasses, bypassProblem, withheldWays } from "./withheld-ways.ts";

export const HOOKS = [
  "beforeCreate",
  "afterCreate",
  "beforeUpdate",
  "afterUpdate",
  "beforeDelete",
  "afterDelete",
  "beforeRestore",
  "afterRestore",
  "afterLoad",
] as const;

export type HookName = (typeof HOOKS)[number];
export type WriteEvent = "Create" | "Update" | "Delete" | "Restore";
export type Hook = (values: Values, context: object) => unknown;

export interface Finder {
  readonly params: Readonly<Record<string, v.GenericSchema>>;
  where(params: Values): unknown;
}

/** What `api.extend` was given, without its types. */
export interface AnyExtension {
  readonly hooks?: Readonly<Partial<Record<HookName, Hook>>>;
  readonly finders?: Readonly<Record<string, Finder>>;
  access?(caller: Caller): unknown;
  methods?(base: object, store: unknown): object;
  readonly allowBypass?: AllowedBypasses;
  readonly isolation?: Readonly<Record<string, Isolation | undefined>>;
}

/** The extensions of each kind, in the order that they were added. */
export class Extensions {
  readonly #model: Model;
  readonly #byPrefix = new Map<string, AnyExtension[]>();
  /** Worked out at first use: `methods` may refer to what the application's module defines further down. */
  readonly #withheld = new Map<string, ReadonlyMap<Way, GuardingMethod>>();

  constructor(model: Model) {
    this.#model = model;
  }

  /** Extends one entity, or every entity that has all of a set of columns. */
  add(target: AnyEntity | Columns, extension: AnyExtension): void {
    const kinds = isEntity(target)
      ? [this.#model.kindOf(target)]
      : this.#model.kinds.filter((kind) => hasColumnSet(kind.columns, target));
    if (kinds.length === 0) {
      throw new Error(
        `No entity has the columns ${Object.keys(target).join(", ")}. Spread that same set into its columns.`,
      );
    }
    for (const kind of kinds) {
      checkExtension(kind, extension);
      this.#byPrefix.set(kind.prefix, [...this.of(kind), extension]);
      this.#withheld.delete(kind.prefix);
    }
  }

  of(kind: Kind): readonly AnyExtension[] {
    return this.#byPrefix.get(kind.prefix) ?? [];
  }

  hooks(kind: Kind, name: HookName): Hook[] {
    return this.of(kind).flatMap((extension) => extension.hooks?.[name] ?? []);
  }

  hasHooks(kind: Kind, event: WriteEvent): boolean {
    return this.of(kind).some(({ hooks }) => hooks?.[`before${event}`] ?? hooks?.[`after${event}`]);
  }

  /** The ways that clients may not take to this kind, each with the override that it would bypass. */
  withheld(kind: Kind): ReadonlyMap<Way, GuardingMethod> {
    const ways = this.#withheld.get(kind.prefix) ?? withheldWays(asStored(kind), this.of(kind));
    this.#withheld.set(kind.prefix, ways);
    return ways;
  }

  /** Whether clients may take the way. With no way, there is nothing to withhold. */
  isOpen(kind: Kind, way: Way | undefined): boolean {
    return way === undefined || !this.withheld(kind).has(way);
  }

  bypassRefusal(kind: Kind, way: Way): Problem | undefined {
    const overridden = this.withheld(kind).get(way);
    return overridden && bypassProblem(kind, way, overridden);
  }

  /** The strictest that is declared for the method, if any is. */
  isolation(kind: Kind, method: string): Isolation | undefined {
    return ISOLATIONS.findLast((level) => this.of(kind).some(({ isolation }) => isolation?.[method] === level));
  }

  finders(kind: Kind): Map<string, Finder> {
    return new Map(this.of(kind).flatMap((extension) => Object.entries(extension.finders ?? {})));
  }
}

/** A list's other parameters give way to a finder's. */
const TAKEN_PARAMETERS = [...PAGE_OPTIONS, "where", "q", "deleted", "fields", "include", "sort", "filter"];
const PARTS = ["hooks", "finders", "access", "methods", "allowBypass", "isolation"];

function checkExtension(kind: Kind, extension: AnyExtension): void {
  const { hooks = {}, finders = {} } = extension;
  const misspelt = Object.keys(extension).find((name) => !PARTS.includes(name));
  if (misspelt) throw declarationError(kind.name, unknownNameMessage("part of an extension", misspelt, PARTS));
  const unknownName = Object.keys(hooks).find((name) => !HOOKS.includes(name as HookName));
  if (unknownName) throw declarationError(kind.name, unknownNameMessage("hook", unknownName, HOOKS));
  checkMethodOptions(kind, extension);
  for (const [name, { params }] of Object.entries(finders)) {
    if (!/^searchBy[A-Z][a-zA-Z0-9]*$/.test(name)) {
      throw declarationError(kind.name, `the finder "${name}" needs a name like "searchByItems".`);
    }
    const taken = Object.keys(params).find((param) => TAKEN_PARAMETERS.includes(param));
    if (taken) throw declarationError(kind.name, `every list has a parameter "${taken}". Rename that of "${name}".`);
  }
}

function checkMethodOptions(kind: Kind, { methods, allowBypass, isolation }: AnyExtension): void {
  const requireKnown = (what: string, name: string, known: readonly string[]): void => {
    if (!known.includes(name)) throw declarationError(kind.name, unknownNameMessage(what, name, known));
  };
  if (!methods && (allowBypass || isolation))
    throw declarationError(kind.name, "put allowBypass and isolation in the extend() that has the methods they name.");
  for (const [method, ways] of Object.entries(allowBypass ?? {})) {
    requireKnown("override in allowBypass", method, GUARDING_METHODS);
    if (ways === "all") continue;
    if (!Array.isArray(ways)) throw declarationError(kind.name, `allowBypass.${method} must be "all" or an array.`);
    for (const way of ways) requireKnown("way in allowBypass", way, WAYS);
  }
  for (const level of Object.values(isolation ?? {})) requireKnown("isolation", String(level), ISOLATIONS);
}
