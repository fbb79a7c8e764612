import type { Row } from "kindred-api";
import { createClient } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import type { payroll } from "../support/models/payroll/api.ts";
import type { crew } from "../support/models/payroll/schema.ts";

const { hr } = createClient<ReturnType<typeof payroll>>({ url: "https://hr.example", token: "secret" });
const [aCrew] = (await hr.crews.findMany()).data;
const [aWorker] = (await hr.workers.findMany()).data;
const [aPass] = (await hr.passes.findMany()).data;
type Among<Value, Names> = keyof NonNullable<Value> & Names;

// A client's types lack what is computed from a hidden field, unless it is revealed.
expectTypeOf<Among<typeof aCrew, "vault" | "wages" | "budget" | "size">>().toEqualTypeOf<"budget" | "size">();
expectTypeOf<Among<typeof aWorker, "pin" | "shoutedPin" | "pinLength">>().toEqualTypeOf<"pinLength">();
expectTypeOf<Among<typeof aPass, "pin" | "holder" | "crewName">>().toEqualTypeOf<"holder" | "crewName">();

// The application's own code has them all.
expectTypeOf<Row<typeof crew>["wages"]>().toEqualTypeOf<number>();
