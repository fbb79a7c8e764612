import * as v from "valibot";
import type { Model } from "../../model/graph/model.ts";
import type { ApiDefinition } from "../../repository/context.ts";
import type { Audience } from "../audience/audience.ts";
import { formSchema } from "../schemas/declared-schemas.ts";
import type { OperationOutline } from "./outline-types.ts";

/** The commands and queries of a subject, which is a `domain.plural` or a domain, that the audience may use. */
export function operationOutlines(
  { extensions }: ApiDefinition,
  { view }: Audience,
  model: Model,
  subject: string,
): OperationOutline[] {
  return extensions.operations
    .of(subject)
    .filter((operation) => !view.operationRefusal?.(operation))
    .map(({ name, on, writes, description, input }) => ({
      name,
      on,
      writes,
      description,
      input: formSchema(model, v.object(input)),
    }));
}
