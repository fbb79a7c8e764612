import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  index,
  integer,
  type PgPolicy,
  pgPolicy,
  pgTable,
  text,
  timestamp,
  unique,
} from "drizzle-orm/pg-core";

// The tables that Better Auth needs. An application's schema exports them, so that its migrations create them.

/**
 * Closes a table to every tenant's transaction. SQL can change any setting, so a setting alone would prove nothing. But
 * `kindred.enter` takes a shared advisory lock on the tenant, and a transaction can't release that before it ends.
 */
function closedToTenants(): PgPolicy {
  return pgPolicy("kindred_closed_to_tenants", {
    using: sql`(select current_setting('kindred.operator', true) = 'on' and not exists (select from pg_catalog.pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1))`,
  });
}

const instant = (name: string) => timestamp(name, { withTimezone: true });
const stamps = () => ({ createdAt: instant("created_at").notNull(), updatedAt: instant("updated_at").notNull() });
const personId = () =>
  text("person_id")
    .notNull()
    .references(() => signInPeople.id, { onDelete: "cascade" });

/** Everyone who has signed up, in any tenant or in none. */
export const signInPeople = pgTable(
  "sign_in_people",
  {
    id: text().primaryKey(),
    name: text().notNull(),
    email: text().notNull().unique(),
    emailVerified: boolean("email_verified").notNull(),
    image: text(),
    ...stamps(),
  },
  () => [closedToTenants()],
);

/** A row for each browser that is signed in. A token opens nothing without its signature, which is only in the cookie. */
export const signInSessions = pgTable(
  "sign_in_sessions",
  {
    id: text().primaryKey(),
    userId: personId(),
    token: text().notNull().unique(),
    expiresAt: instant("expires_at").notNull(),
    ipAddress: text("ip_address"),
    userAgent: text("user_agent"),
    ...stamps(),
  },
  (table) => [index().on(table.userId), closedToTenants()],
);

/** A person's ways to sign in: the hash of a password, or an account at a social provider. */
export const signInAccounts = pgTable(
  "sign_in_accounts",
  {
    id: text().primaryKey(),
    userId: personId(),
    providerId: text("provider_id").notNull(),
    accountId: text("account_id").notNull(),
    password: text(),
    accessToken: text("access_token"),
    refreshToken: text("refresh_token"),
    idToken: text("id_token"),
    accessTokenExpiresAt: instant("access_token_expires_at"),
    refreshTokenExpiresAt: instant("refresh_token_expires_at"),
    scope: text(),
    ...stamps(),
  },
  (table) => [index().on(table.userId), unique().on(table.providerId, table.accountId), closedToTenants()],
);

/** The hashes of mailed links, and the state of social sign-ins that are under way. */
export const signInVerifications = pgTable(
  "sign_in_verifications",
  {
    id: text().primaryKey(),
    identifier: text().notNull(),
    value: text().notNull(),
    expiresAt: instant("expires_at").notNull(),
    ...stamps(),
  },
  (table) => [index().on(table.identifier), closedToTenants()],
);

/** The keys that sign JWTs. The private half is encrypted with `SIGN_IN_SECRET`. */
export const signInKeys = pgTable(
  "sign_in_keys",
  {
    id: text().primaryKey(),
    publicKey: text("public_key").notNull(),
    privateKey: text("private_key").notNull(),
    /** Says which secret. A preview has a copy of the database, and a secret of its own. */
    secretDigest: text("secret_digest").notNull(),
    alg: text(),
    crv: text(),
    createdAt: instant("created_at").notNull(),
    expiresAt: instant("expires_at"),
  },
  () => [closedToTenants()],
);

/** The recent attempts of each client address at each path. */
export const signInAttempts = pgTable(
  "sign_in_attempts",
  {
    id: text().primaryKey(),
    key: text().notNull().unique(),
    count: integer().notNull(),
    lastRequest: bigint("last_request", { mode: "number" }).notNull(),
  },
  () => [closedToTenants()],
);
