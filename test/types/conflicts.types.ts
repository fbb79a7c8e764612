import { date, integer, text } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";

const columns = { code: text(), state: text({ enum: ["open", "void"] }), from: date(), to: date(), size: integer() };
const stay = { prefix: "sty", columns } as const;

entity("stay", {
  ...stay,
  unique: ["code", ["code", "from"], { fields: ["code"], where: { or: [{ state: "open" }, { size: { gt: 1 } }] } }],
  noOverlap: [{ per: ["code"], from: "from", to: "to", where: { state: { in: ["open"] }, code: { null: false } } }],
  constraints: { mine: { message: "No.", field: "code" } },
});
// @ts-expect-error: there is no such field
entity("stay", { ...stay, unique: [{ fields: ["cod"] }] });
// @ts-expect-error: or state
entity("stay", { ...stay, unique: [{ fields: ["code"], where: { state: "shut" } }] });
// @ts-expect-error: a condition can't read a rollup
entity("stay", { ...stay, rollups: { size: { count: "guests" } }, unique: [{ fields: ["code"], where: { size: 1 } }] });
// @ts-expect-error: an end is a date or an instant
entity("stay", { ...stay, noOverlap: [{ from: "from", to: "code" }] });
// @ts-expect-error: a message is reported at a field
entity("stay", { ...stay, constraints: { mine: { message: "No.", field: "cod" } } });
