import { sql } from "drizzle-orm";
import { date, integer, numeric, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const team = entity("team", {
  prefix: "tea",
  columns: { name: text(), payroll: integer().notNull().default(0), size: integer().notNull().default(0) },
  rollups: { payroll: { sum: "employees.salary" }, size: { count: "employees" } },
});
export const clinic = entity("clinic", { prefix: "cli", columns: { name: text() } });
export const employee = entity("employee", {
  prefix: "emp",
  parent: team,
  columns: {
    name: text().notNull(),
    passport: text(),
    bornOn: date(),
    birthYear: text(),
    salary: integer().notNull().default(0),
    yearly: integer().generatedAlwaysAs(sql`salary * 12`),
    bonus: numeric({ precision: 6, scale: 2 }).notNull().default("0"),
    clinicId: ref(clinic),
    seenByHook: text(),
    pin: text(),
  },
  hidden: ["pin"],
  unique: ["passport"],
  search: ["name", "passport"],
  derive: { birthYear: { from: ["bornOn"], value: ({ bornOn }) => bornOn?.slice(0, 4) ?? null } },
  cache: true,
});
export const badge = entity("badge", {
  prefix: "bdg",
  columns: { employeeId: ref(employee), passport: text() },
  copies: { passport: "employee.passport" },
});
