import { text } from "drizzle-orm/pg-core";
import { entity, members, ref } from "kindred-api";

export const member = members("member", { prefix: "mem", columns: { phone: text() } });

export const job = entity("job", { prefix: "job", columns: { name: text().notNull(), assigneeId: ref(member) } });

export const notice = entity("notice", { prefix: "ntc", columns: { name: text().notNull() }, cache: { maxAge: 600 } });
