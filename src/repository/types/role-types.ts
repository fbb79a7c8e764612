import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { ColumnsOf, IdOf, ShapeOf } from "../../model/declare/entity-types.ts";
import type { Grant } from "../../model/roles/grant.ts";
import type { Managed } from "../../model/roles/powers.ts";
import type { DomainOperationName, OperationName } from "../operations/call-types.ts";
import type { App, EntityOf, TypesOf } from "./app-types.ts";
import type { Where } from "./query-types.ts";

type Subjects<Domains, Domain = keyof Domains> = Domain extends keyof Domains & string
  ? Domains[Domain] extends readonly (infer E)[]
    ? E extends AnyEntity
      ? { name: `${Domain}.${ShapeOf<E>["plural"]}`; entity: E }
      : never
    : never
  : never;

type MemberId<A extends App, E = Extract<EntityOf<A>, { "~shape": { holdsMembers: true } }>> = [E] extends [never]
  ? string
  : IdOf<E & AnyEntity>;

type GrantOf<E, A extends App> = E extends AnyEntity
  ? Grant<ShapeOf<E>["actions"], keyof ColumnsOf<E>, Where<E, A>, OperationName<E, A>, MemberId<A>>
  : never;

/** `"*"` may do everything. */
export type RoleOf<A extends App> = "*" | (GrantsOf<A> & { readonly manage?: readonly Managed[] });

/** A role's grants, by `domain.plural`, and by domain for a domain's operations. */
type GrantsOf<A extends App> = {
  readonly [One in Subjects<TypesOf<A>["domains"]> as One["name"]]?:
    | GrantOf<One["entity"], A>
    | readonly GrantOf<One["entity"], A>[];
} & {
  readonly [Domain in keyof TypesOf<A>["domains"]]?: { readonly operations: readonly DomainOperationName<Domain, A>[] };
};
