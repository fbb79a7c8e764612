import { expect, test } from "vitest";
import { diagnoseDatabase } from "../../../src/migrations/doctor.ts";
import { project } from "../../migrations/project.ts";

const stays = (
  options = "",
  { name = "stay", end = "endsOn", day = "date()", states = '"open", "void"', more = "" } = {},
) => `
  export const state = pgEnum("state", [${states}]);
  export const stay = entity("${name}", { prefix: "sty", ${options}
    columns: { code: text(), state: state().default("open"), startsOn: ${day}, ${end}: ${day}, ${more} } });`;
const unique = (where = '"open"') => `unique: [{ fields: ["code"], where: { state: ${where} } }],`;
const apart = (to = "endsOn") => `noOverlap: [{ from: "startsOn", to: "${to}", where: { state: "open" } }],`;

async function filled(declaration = stays(), count = 3) {
  const database = await project();
  await database.declare(declaration);
  await database.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into stays (tenant_id, id, code, starts_on, ends_on)
    select 1, n, n, date '2030-01-01' + n, date '2030-01-02' + n from generate_series(1, ${count}) as n`);
  const indexes = async () =>
    (await database.query("select oid from pg_class where relname ~ '^kindred_sty_' order by 1")).map(({ oid }) => oid);
  return { ...database, indexes };
}

test("a rule that stored rows break names them and changes nothing, and once added it binds plain SQL until it is removed", async () => {
  const { declare, migrate, query, indexes, ownerUrl, folder } = await filled();
  await query("update stays set code = '1', starts_on = '2031-01-01' where id = 3");
  await expect(declare(stays(unique() + apart()))).rejects.toThrow(
    /sty_\w+ of the tenant ten_\w+ has ends_on before starts_on/,
  );
  await query("update stays set starts_on = null where id = 3");
  await expect(migrate()).rejects.toThrow(/sty_\w+ and sty_\w+ of the tenant ten_\w+ overlap/);
  await query("update stays set ends_on = null where id = 3");
  await expect(migrate()).rejects.toThrow(/sty_\w+ and sty_\w+ of the tenant ten_\w+ have the same code/);
  expect(await indexes()).toEqual([]);
  await query("update stays set state = 'void' where id = 3");
  await migrate();
  await expect(query("update stays set state = 'open'")).rejects.toMatchObject({ code: "23505" });
  await expect(query("update stays set ends_on = null")).rejects.toMatchObject({ code: "23P01" });

  await query("alter table stays drop constraint kindred_sty_overlap_starts_on_ends_on");
  expect(await diagnoseDatabase(ownerUrl, folder)).toEqual([expect.stringMatching(/kindred_sty_overlap.* is missing/)]);
  await migrate();
  expect(await diagnoseDatabase(ownerUrl, folder)).toEqual([]);

  await declare(stays());
  expect(await query("update stays set state = 'open', ends_on = '2000-01-01' returning id")).toHaveLength(3);
});

test("renames build nothing again, and the columns can be converted and dropped", async () => {
  const { declare, generate, migrate, query, indexes } = await filled(stays(unique() + apart()));
  const before = await indexes();
  const renamed = { name: "visit", end: "untilOn" };
  await declare(stays(unique() + apart("untilOn"), renamed), { rename: ["visits.ends_on=until_on"] });
  expect(await indexes()).toEqual(before);

  const converted = { ...renamed, day: "timestamp({ withTimezone: true })", states: '"void", "open"' };
  await declare(stays(unique() + apart("untilOn"), converted));
  await declare(
    stays(unique('{ in: ["open", "held"] }') + apart("untilOn"), { ...converted, states: '"void", "open", "held"' }),
  );
  await expect(query("update visits set until_on = null")).rejects.toMatchObject({ code: "23P01" });
  await expect(query("update visits set state = 'held', code = '1'")).rejects.toMatchObject({ code: "23505" });

  await generate('export const stay = entity("visit", { prefix: "sty", columns: {} });', { drop: ["all"] });
  await migrate({ live: { phase: "before" } });
  expect(await indexes()).toEqual([]);
  await migrate({ live: { phase: "after" } });
});

test("a rule waits for the fill of its new column", async () => {
  const { declare, query } = await filled();
  await declare(stays(apart("leavesOn"), { more: "leavesOn: date()" }), { fill: ["stays.leaves_on=ends_on"] });
  await expect(query("update stays set leaves_on = null")).rejects.toMatchObject({ code: "23P01" });
});

test("on a large table a unique is built online, and a noOverlap needs the flag", async () => {
  const { declare, migrate, query, indexes } = await filled(stays(), 10_000);
  await declare(stays(unique()));
  await query("update stays set state = 'void', code = '1' where id = 2");
  await expect(declare(stays(unique('{ in: ["open", "void"] }')))).rejects.toThrow(/nothing was changed.* same code/);
  await expect(query("update stays set code = '1' where id = 3")).rejects.toMatchObject({ code: "23505" });
  await query("update stays set code = '2' where id = 2");
  await declare(stays(unique()));
  await expect(declare(stays(unique() + apart()))).rejects.toThrow(/--allow-rewrite/);
  await migrate({ allowRewrite: true });
  expect(await indexes()).toHaveLength(2);
});

test("two references that are unique under a condition are not taken for a link's ends", async () => {
  const { declare, query } = await project();
  await declare(`
    export const seat = entity("seat", { prefix: "sea", columns: {} });
    export const swap = entity("swap", { prefix: "swp", columns: { oldId: ref(seat, { inverse: false }), newId: ref(seat), isOpen: boolean() },
      unique: [{ fields: ["oldId", "newId"], where: { isOpen: true } }] });`);
  expect(
    await query(
      "select pg_get_triggerdef(oid) as sql from pg_trigger where tgname = 'kindred_deletes' and tgrelid = 'swaps'::regclass",
    ),
  ).toEqual([{ sql: expect.stringContaining("('swp', '{}')") }]);
});
