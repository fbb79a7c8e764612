// Compares a released type with today's. Assignability alone would miss an optional member that was removed.

/** `in` is a value that a program supplies, and `out` one that it is given. A function's parameters go the other way. */
type Direction = "in" | "out";
type Opposite<D> = D extends "in" ? "out" : "in";

type Primitive = string | number | bigint | boolean | symbol | null | undefined;
type Callable = CallableFunction;
type List = readonly unknown[];
/**
 * Members that mark an object as not to be entered: the platform's, Drizzle's, Hono's and Valibot's, which the library
 * doesn't own.
 */
type Marker = "getTime" | "searchParams" | "aborted" | "redirect" | "redirected" | "_" | "notFound" | "~standard";
type Records<T> = T extends Primitive | Callable | List
  ? never
  : [Extract<Marker, keyof T>] extends [never]
    ? T
    : never;

/** A result may gain cases, as an error code does, but a string may not become a number or null. */
type Widened<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean : T;
/** A name with a tilde is for the type checker only. */
type Names<T> = T extends unknown ? Exclude<keyof T & string, `~${string}`> : never;
type Member<T, Name> = T extends unknown ? (Name extends keyof T ? T[Name] : never) : never;
type Mandatory<T, Name = keyof T> = Name extends keyof T & string
  ? Record<never, never> extends Pick<T, Name>
    ? never
    : Name
  : never;

type Unless<Holds, Message> = Holds extends true ? never : Message;
type Within<Part, Whole> = [Part] extends [Whole] ? true : false;

/**
 * A union of messages, one for each way in which a program that was written against `Before` breaks with `Now`.
 * Each starts with its path from here, not from the top, so that the compiler compares any one pair only once.
 */
export type Breaks<Before, Now, D extends Direction, Depth extends 0[] = []> = Depth["length"] extends 6
  ? never
  : unknown extends Before
    ? D extends "in"
      ? Unless<Within<unknown, Now>, " no longer takes anything">
      : never
    : unknown extends Now
      ? D extends "in"
        ? never
        : " has lost its type"
      : Compare<Awaited<Before>, Awaited<Now>, D, [...Depth, 0]>;

type At<Path extends string, Messages> = Messages extends string ? `${Path}${Messages}` : never;

type Compare<Before, Now, D extends Direction, Depth extends 0[]> =
  | Unless<Within<Extract<Before, Primitive>, D extends "in" ? Now : Now | null | undefined>, " has lost a value">
  | (D extends "out" ? Unless<Within<Extract<Now, Primitive>, Widened<Before>>, " gives another type"> : never)
  | CompareLists<Extract<Before, List>, Extract<Now, List>, D, Depth>
  | CompareFunctions<Extract<Before, Callable>, Extract<Now, Callable>, D, Depth>
  | CompareRecords<Records<Before>, Records<Now>, D, Depth>;

type CompareLists<Before, Now, D extends Direction, Depth extends 0[]> = [Before] extends [never]
  ? never
  : [Now] extends [never]
    ? " is no longer a list"
    : At<"[]", Breaks<Member<Before, number>, Member<Now, number>, D, Depth>>;

type CompareFunctions<Before, Now, D extends Direction, Depth extends 0[]> = [Before] extends [never]
  ? never
  : [Now] extends [never]
    ? " is no longer a function"
    : [Before, Now] extends [(...args: infer Took) => infer Gave, (...args: infer Takes) => infer Gives]
      ? At<"()", CompareRecords<Positions<Took>, Positions<Takes>, Opposite<D>, Depth> | Breaks<Gave, Gives, D, Depth>>
      : never;

type Positions<Args extends List> = number extends Args["length"]
  ? { rest?: Args[number] }
  : Omit<Args, keyof unknown[]>;

type CompareRecords<Before, Now, D extends Direction, Depth extends 0[]> = [Before] extends [never]
  ? never
  :
      | CompareMembers<Before, Now, D, Depth, Names<Before>>
      | (D extends "in" ? `.${Exclude<Mandatory<Now>, Mandatory<Before>>} is now required` : never);

type CompareMembers<Before, Now, D extends Direction, Depth extends 0[], Name> = Name extends string
  ? At<`.${Name}`, Name extends Names<Now> ? Breaks<Member<Before, Name>, Member<Now, Name>, D, Depth> : " is gone">
  : never;
