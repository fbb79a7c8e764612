import * as v from "valibot";
import { TIME_ZONE } from "../model/values/time-zone.ts";
import { instant, nameSchema, noted, sentAs } from "./schemas.ts";

const ORGANIZATION = "The identity provider's id, by which a JWT finds the tenant.";
const ZONE = "Such as Europe/Berlin. Null leaves the choice to the application.";

export const settingMembers = () => ({
  organizationId: v.nullish(noted(ORGANIZATION, nameSchema())),
  timeZone: v.nullish(sentAs({ type: "string", description: ZONE }, TIME_ZONE)),
});

export const tenantSchema = () =>
  v.object({
    id: v.string(),
    name: v.string(),
    organizationId: noted(ORGANIZATION, v.nullable(v.string())),
    timeZone: noted(ZONE, v.nullable(v.string())),
    suspended: v.boolean(),
    erasing: v.boolean(),
    createdAt: instant(),
  });

export type Tenant = v.InferOutput<ReturnType<typeof tenantSchema>>;
