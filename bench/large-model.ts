// 150 entities as an application has them, for the size of the OpenAPI document. Each of 30 domains has two lists of
// master data, and a document with a lifecycle, lines and their parts.
import { boolean, date, integer, jsonb, numeric, text } from "drizzle-orm/pg-core";
import { createApi, entity, ref } from "kindred-api";

/** Each kind has column names of its own, so that the document shares little by chance. */
const columns = (of: string) => ({
  code: text().notNull(),
  [`${of}Name`]: text().notNull(),
  [`${of}Count`]: integer().notNull().default(0),
  [`${of}Price`]: numeric({ precision: 12, scale: 2 }),
  [`${of}DueOn`]: date(),
  [`${of}Urgent`]: boolean(),
  [`${of}Remark`]: text(),
  [`${of}Notes`]: jsonb(),
});

function entitiesOf(n: number) {
  const masterData = (name: string, prefix: string) =>
    entity(`${name}${n}`, {
      prefix: `${prefix}${n}`,
      columns: columns(`${prefix}${n}`),
      unique: ["code"],
      search: ["code"],
    });
  const partner = masterData("partner", "p");
  const article = masterData("article", "a");
  const invoice = entity(`invoice${n}`, {
    prefix: `i${n}`,
    columns: {
      ...columns(`i${n}`),
      partnerId: ref(partner).notNull(),
      status: text({ enum: ["draft", "sent", "paid", "void"] })
        .notNull()
        .default("draft"),
    },
    unique: ["code"],
    lifecycle: {
      field: "status",
      actions: {
        send: { from: "draft", to: "sent" },
        pay: { from: "sent", to: "paid" },
        cancel: { from: ["draft", "sent"], to: "void" },
      },
    },
  });
  const line = entity(`line${n}`, {
    prefix: `l${n}`,
    parent: invoice,
    columns: { ...columns(`l${n}`), articleId: ref(article), supplierId: ref(partner) },
  });
  const part = entity(`part${n}`, {
    prefix: `t${n}`,
    parent: line,
    columns: { ...columns(`t${n}`), articleId: ref(article) },
  });
  return [partner, article, invoice, line, part];
}

export default createApi({
  domains: Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`domain${n}`, entitiesOf(n)])),
});
