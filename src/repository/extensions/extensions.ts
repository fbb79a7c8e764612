import type * as v from "valibot";
import { ISOLATIONS, type Isolation } from "../../db/session.ts";
import type { GuardingMethod, Way } from "../../model/bypasses.ts";
import type { Caller } from "../../model/caller.ts";
import { hasColumnSet } from "../../model/declare/column-set.ts";
import { type AnyEntity, type Columns, isEntity } from "../../model/declare/declaration.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import type { Problem } from "../../model/problem.ts";
import { type AnyOperations, Operations } from "../operations/operations.ts";
import { checkExtension, type HookName } from "./check-extension.ts";
import { type AllowedBypasses, bypassProblem, withheldWays } from "./withheld-ways.ts";

export type { HookName };
export type WriteEvent = "Create" | "Update" | "Delete" | "Restore";
export type Hook = (values: Values, context: object) => unknown;

export interface Finder {
  readonly params: Readonly<Record<string, v.GenericSchema>>;
  where(params: Values): unknown;
}

/** What `api.extend` was given, without its types. */
export interface AnyExtension extends AnyOperations {
  readonly hooks?: Readonly<Partial<Record<HookName, Hook>>>;
  readonly finders?: Readonly<Record<string, Finder>>;
  access?(caller: Caller): unknown;
  methods?(base: object, store: unknown): object;
  readonly allowBypass?: AllowedBypasses;
  readonly isolation?: Readonly<Record<string, Isolation | undefined>>;
}

/** The extensions of each kind, in the order that they were added. */
export class Extensions {
  readonly operations: Operations;
  readonly #model: Model;
  readonly #byPrefix = new Map<string, AnyExtension[]>();
  /** Worked out at first use: `methods` may refer to what the application's module defines further down. */
  readonly #withheld = new Map<string, ReadonlyMap<Way, GuardingMethod>>();

  constructor(model: Model) {
    this.#model = model;
    this.operations = new Operations(model);
  }

  /** Extends one entity, every entity that has all of a set of columns, or a domain. */
  add(target: AnyEntity | Columns | string, extension: AnyExtension): void {
    if (typeof target === "string") {
      this.operations.add(target, extension);
      return;
    }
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
      this.operations.add(kind, extension);
      this.#byPrefix.set(kind.prefix, [...this.of(kind), askingAboutSharer(extension)]);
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

/** A share has the rows of whoever made it, so an access rule is asked about that caller. */
function askingAboutSharer(extension: AnyExtension): AnyExtension {
  const { access } = extension;
  if (!access) return extension;
  const forSharer: typeof access = (caller) => access(caller.sharer ?? caller);
  return Object.create(extension, { access: { value: forSharer } });
}
