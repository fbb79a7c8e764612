import { createApi, Problem } from "kindred-api";
import { xlsx } from "kindred-api/xlsx";
import { cabinet, culture, drawer, genus, loan, specimen } from "./schema.ts";

export const api = createApi({ xlsx, domains: { lab: [specimen, culture, genus, cabinet, drawer, loan] } });

api.post("/api/v1/lab/cabinets/:id/promote", async (c) => {
  const id = cabinet.id(c.req.param("id"));
  const found = await c.var.repo(cabinet).findById(id);
  if (!found) throw new Problem("not_found", "There is no such cabinet.");
  if (found.passcode !== c.req.query("passcode")) throw new Problem("forbidden", "That does not open it.");
  const { grade } = await c.var.repo(cabinet).update(id, { grade: found.grade + 1 });
  return c.json({ grade });
});

api.get("/summary", api.authenticate, async (c) =>
  c.json({ ...c.var.caller, cabinets: await c.var.repo(cabinet).count() }),
);

api.get("/welcome", (c) => c.text("Welcome"));
