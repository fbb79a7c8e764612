import * as v from "valibot";
import type { Isolation } from "../../db/session.ts";
import { type AnyEntity, isEntity } from "../../model/declare/declaration.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { rowSchema } from "../../model/input/schemas.ts";
import type { Schema } from "../../model/values/value-type.ts";
import { checkOperations } from "./check-operations.ts";

type Returned = AnyEntity | Schema;

/** A command or a query as the application wrote it, without its types. */
export interface AnyOperation {
  readonly description?: string;
  readonly on?: "entity" | "collection";
  readonly input?: Readonly<Record<string, Schema>>;
  readonly returns?: Returned | Readonly<Record<string, Returned>>;
  readonly status?: 200 | 201;
  readonly isolation?: Isolation;
  run(context: Values): unknown;
}

/** The parts of an extension that declare operations. */
export interface AnyOperations {
  readonly commands?: Readonly<Record<string, AnyOperation>> | undefined;
  readonly queries?: Readonly<Record<string, AnyOperation>> | undefined;
}

/** One of the application's own verbs. */
export interface DeclaredOperation extends Pick<AnyOperation, "run"> {
  /** What roles and scopes call its place: `sales.orders`, or for a domain `sales`. */
  readonly subject: string;
  readonly name: string;
  readonly on: "entity" | "collection" | "domain";
  /** As it is stored. A domain's operation has none. */
  readonly kind: Kind | undefined;
  /** True for a command. */
  readonly writes: boolean;
  readonly description: string | undefined;
  readonly input: Readonly<Record<string, Schema>>;
  readonly returns: Schema | undefined;
  /** Set if the whole output is one entity. */
  readonly returnedKind: Kind | undefined;
  readonly status: 200 | 201 | 204;
  readonly isolation: Isolation | undefined;
}

/** The application's commands and queries. */
export class Operations {
  readonly #model: Model;
  readonly #bySubject = new Map<string, readonly DeclaredOperation[]>();

  constructor(model: Model) {
    this.#model = model;
  }

  get all(): DeclaredOperation[] {
    return [...this.#bySubject.values()].flat();
  }

  /** Takes a kind, or a subject. */
  of(place: Kind | string): readonly DeclaredOperation[] {
    return this.#bySubject.get(subjectOf(place)) ?? [];
  }

  /** `place` is a kind, or the name of a domain. */
  add(place: Kind | string, declared: AnyOperations): void {
    checkOperations(this.#model, place, declared, this.of(place));
    const added = [declared.commands, declared.queries].flatMap((group) =>
      Object.entries(group ?? {}).map(([name, one]) => this.#build(place, name, one, group === declared.commands)),
    );
    if (added.length > 0) this.#bySubject.set(subjectOf(place), [...this.of(place), ...added]);
  }

  #build(place: Kind | string, name: string, declared: AnyOperation, writes: boolean): DeclaredOperation {
    const { description, on = "entity", input = {}, returns, status = 200, isolation, run } = declared;
    const kind = typeof place === "string" ? undefined : place;
    return {
      ...{ subject: subjectOf(place), name, on: kind ? on : "domain", kind, writes },
      ...{ description, input, isolation, run },
      returns: returns && this.#schemaOf(returns),
      returnedKind: isEntity(returns) ? this.#model.kindOf(returns) : undefined,
      status: returns ? status : 204,
    };
  }

  #schemaOf(returns: NonNullable<AnyOperation["returns"]>): Schema {
    if (isEntity(returns)) return rowSchema(this.#model.kindOf(returns));
    if ("~run" in returns) return returns as Schema;
    return v.object(Object.fromEntries(Object.entries(returns).map(([name, one]) => [name, this.#schemaOf(one)])));
  }
}

const subjectOf = (place: Kind | string): string => (typeof place === "string" ? place : collectionName(place));
