import { createHash } from "node:crypto";
import { globSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

/** Databases have run these. To change what one made, add another migration, and its line here. */
const RELEASED = {
  "drizzle/0000_entities.sql": "093cbf329c75e1f8",
  "drizzle/0001_tags.sql": "d452a116899c3ca2",
  "drizzle/0002_rules.sql": "03bdb9bbea789157",
  "drizzle/0003_search_and_order.sql": "3fff8e18c2701bee",
  "drizzle/0004_venue.sql": "050e955e0778882e",
  "drizzle/0005_venue_rules.sql": "c94e185df98c94f5",
  "drizzle/0006_people.sql": "d60f5def66eac02d",
  "src/db/sql/migrations/0001_tenants.sql": "2d15b0a20ea93d47",
  "src/db/sql/migrations/0002_search.sql": "9c8f313df9c2a352",
  "src/db/sql/migrations/0003_history.sql": "7f62b0d6d080db02",
  "src/db/sql/migrations/0004_idempotency.sql": "e224e77eefb648f7",
  "src/db/sql/migrations/0005_rules.sql": "1efbe9460212152e",
  "src/db/sql/migrations/0006_roles.sql": "ad9c8faa94d365fc",
  "src/db/sql/migrations/0007_time_zones.sql": "1812052aa21135db",
  "src/db/sql/migrations/0008_listeners.sql": "c272f2c585a98f11",
  "src/db/sql/migrations/0009_releases.sql": "71e19466185dc308",
  "src/db/sql/migrations/0010_makers_and_listeners.sql": "32c9c076f835b257",
  "src/db/sql/migrations/0011_kept_answers.sql": "6f550cb919c03ffb",
  "src/db/sql/migrations/0012_api_zone.sql": "e97c34c73483446f",
  "src/db/sql/migrations/0013_unfinished.sql": "0af149d11bc8cc5f",
  "src/db/sql/migrations/0014_erasures_and_shapes.sql": "09b90a3bb49be861",
  "src/db/sql/migrations/0015_memberships.sql": "cf870a7a3b19cd39",
  "src/db/sql/migrations/0016_key_roles_and_shares.sql": "8b0dfe30cd36b26d",
  "src/db/sql/migrations/0017_invitation_counts.sql": "23ceed5758be3711",
};

test("a released migration is never edited", () => {
  const files = globSync(["drizzle/*.sql", "src/db/sql/migrations/*.sql"]);
  const digestOf = (file) => createHash("sha256").update(readFileSync(file)).digest("hex").slice(0, 16);
  expect(Object.fromEntries(files.map((file) => [file, digestOf(file)]))).toEqual(RELEASED);
});
