// The rules by which two live rows conflict, and the messages of an application's own constraints, as `entity()` takes them.

type AnyWhere = Readonly<Record<string, unknown>>;

export interface UniqueOption<Name = string, Where = AnyWhere> {
  readonly fields: readonly [Name, ...Name[]];
  /** Only the entities whose own fields meet this must differ. The fields are then no key for upserts and look-ups. */
  readonly where?: Where;
  readonly message?: string;
}

export interface OverlapOption<Name = string, Moment = string, Where = AnyWhere> {
  /** Only the entities that have the same values in these fields are compared. */
  readonly per?: Name | readonly [Name, ...Name[]];
  /** The start, which belongs to the interval. */
  readonly from: Moment;
  /** The end, which doesn't. */
  readonly to: Moment;
  /** Only the entities whose own fields meet this are compared. */
  readonly where?: Where;
  readonly message?: string;
}

export interface ConstraintOption<Name = string> {
  readonly message: string;
  /** The field at which the message is reported. */
  readonly field?: Name;
}

export interface ConflictOptions {
  /** The members of `unique` that are objects. One that has no `where` is also among the keys. */
  readonly uniqueOptions: readonly UniqueOption[];
  readonly noOverlap: readonly OverlapOption[];
  readonly constraints: Readonly<Record<string, ConstraintOption>>;
}

export const isUniqueOption = (given: string | readonly string[] | UniqueOption): given is UniqueOption =>
  typeof given === "object" && "fields" in given;

export function hasConflictRules({ uniqueOptions, noOverlap }: ConflictOptions): boolean {
  return noOverlap.length > 0 || uniqueOptions.some(({ where }) => where);
}

/** The fields whose values the indexes of these rules compare for equality. */
export function comparedFields({ uniqueOptions, noOverlap }: ConflictOptions): string[] {
  return [...uniqueOptions.flatMap(({ fields }) => fields), ...noOverlap.flatMap(({ per = [] }) => per)];
}
