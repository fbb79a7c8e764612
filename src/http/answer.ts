import { Problem } from "../model/problem.ts";
import { deferringRepo, runBatch } from "../repository/batch.ts";
import { callMethod } from "../repository/repository.ts";
import type { Address } from "./address.ts";
import { ask, deferCall, isWrite } from "./ask.ts";
import { readJson, readNothing } from "./body.ts";
import type { Endpoint } from "./endpoints.ts";
import type { Exchange } from "./exchange.ts";
import { withIdempotency } from "./idempotency.ts";
import { allowHeader, methodNotAllowed } from "./problem-response.ts";
import type { Reply } from "./routes/route.ts";
import { chooseRoute, offeredAt } from "./routes/routes.ts";

/** An entity's route, from end to end: parse; plan and execute, in the repository; present. */
export async function answerRoute(exchange: Exchange, address: Address): Promise<Reply> {
  const { service, tenancy, request, base, given } = exchange;
  const route = chooseRoute(address, request.method, service.extensions);
  if ("answer" in route) {
    const asked = ask(service, route, address, { base, given, body: undefined, headers: request.headers });
    return route.answer(exchange, asked).catch(withAllow(exchange, address));
  }
  const body = await (route.hasBody ? readJson(request) : readNothing(request));
  const asked = ask(service, route, address, { base, given, body, headers: request.headers });
  if (!isWrite(route)) {
    const { context, method, args } = deferCall(deferringRepo(tenancy, true), route, asked);
    return route.reply(await callMethod(context, method, args), asked);
  }
  return withIdempotency(request, body, async (idempotency) => {
    // A write is a batch of one, so it takes the same path alone, in a batch, and with a key.
    const options = { idempotency, isClientCall: true, blame: (error: Error) => error };
    const [reply] = await runBatch(tenancy, (repo) => [deferCall(repo, route, asked)], options);
    return reply as Reply;
  }).catch(withAllow(exchange, address));
}

/** For when a parameter, such as `purge`, chose a method that the entity doesn't offer. */
function withAllow({ service }: Exchange, address: Address): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof Problem) || error.status !== 405) throw error;
    const methods = offeredAt(address, service.extensions).map(({ method }) => method);
    throw new Problem(error.code, error.message, { headers: allowHeader(methods) });
  };
}

export async function answerEndpoint(exchange: Exchange, endpoint: Endpoint): Promise<Reply> {
  const { method } = exchange.request;
  if ((method === "HEAD" ? "GET" : method) !== endpoint.method) throw methodNotAllowed(method, [endpoint.method]);
  return endpoint.answer(exchange);
}
