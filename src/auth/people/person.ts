/** Someone whom an identity provider vouches for. Which tenants they belong to, and with which roles, is up to Kindred. */
export interface Person {
  /** Who vouches. Two providers may give two people the same subject. */
  readonly issuer: string;
  /** The provider's lasting id of the person. */
  readonly subject: string;
  /** Only for showing and for mail. No access follows from it. */
  readonly email?: string | undefined;
  readonly name?: string | undefined;
}

export interface VouchedPerson {
  readonly person: Person;
  readonly claims: Readonly<Record<string, unknown>>;
}
