import {
  type DatabaseRefusal,
  startTestStack,
  type TestStack,
  type TestStackOptions,
  type TestTenant,
} from "kindred-api/testing";
import { call } from "./caller.ts";

/** The application's own test. Here it is only compiled. */
export async function smoke(): Promise<unknown[]> {
  const options: TestStackOptions = { migrations: "drizzle", basePath: "", variables: { CORS_ORIGINS: "*" } };
  const stack: TestStack = await startTestStack(options);
  try {
    const acme: TestTenant = await stack.createTenant("acme");
    const { status } = await acme.fetch("/api/v1/rental/tools", { method: "GET" });
    const refusal: DatabaseRefusal = "quota";
    await (await stack.refuse(refusal, 1))();
    await acme.as({ role: "cashier" });
    return [status, acme.id, stack.url, stack.adminToken, stack.ownerUrl, await call(acme)];
  } finally {
    await stack.stop();
  }
}
