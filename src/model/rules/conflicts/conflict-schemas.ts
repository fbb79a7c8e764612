import * as v from "valibot";
import { oneOrMore, optionsOf, recordOf, TEXT } from "../../declare/option-schemas.ts";

const WHERE = v.pipe(
  recordOf('{ status: "confirmed" }', v.unknown()),
  v.check((where) => Object.keys(where as object).length > 0, "Must name a field. For all entities, leave it out."),
);

const NOT_FIELDS = 'Must be an array of one or more fields, such as ["code"].';

export const UNIQUE_OPTION = optionsOf(
  '{ fields: ["code"], where: { status: "confirmed" } }',
  { fields: v.pipe(v.array(TEXT, NOT_FIELDS), v.nonEmpty(NOT_FIELDS)) },
  { where: WHERE, message: TEXT },
);

export const OVERLAP_OPTION = optionsOf(
  '{ per: "roomId", from: "startsAt", to: "endsAt" }',
  { from: TEXT, to: TEXT },
  { per: oneOrMore('Must be a field, or an array of fields, such as "roomId".'), where: WHERE, message: TEXT },
);

export const CONSTRAINT_OPTION = optionsOf('{ message: "…", field: "code" }', { message: TEXT }, { field: TEXT });
