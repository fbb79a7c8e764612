export type { DatabaseRefusal } from "../local/gateway/refusals.ts";
export type { TestPerson } from "./person.ts";
export { startTestStack, type TestStack, type TestStackOptions } from "./stack.ts";
export type { TestTenant } from "./tenant.ts";
