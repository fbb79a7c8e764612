import type { Context } from "hono";
import type { RouteResponse } from "../routes/route.ts";
import { streamBody } from "./stream.ts";

export async function serializeResponse(
  c: Context,
  { status, body, stream, headers }: RouteResponse,
): Promise<Response> {
  if (stream) return new Response(await streamBody(c, stream), { status, headers });
  return body === undefined ? new Response(null, { status, headers }) : Response.json(body, { status, headers });
}
