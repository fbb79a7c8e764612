import { cors } from "hono/cors";
import type { Settings } from "../settings.ts";

export function listedOrigins({ CORS_ORIGINS = "" }: Settings): string[] {
  return CORS_ORIGINS.split(",")
    .map((entry) => entry.trim().replace(/\/$/, ""))
    .filter(Boolean);
}

export const corsMiddleware = cors({
  origin: (origin, c) => {
    const listed = listedOrigins(c.env);
    return listed.includes(origin) || listed.includes("*") ? origin : null;
  },
  allowMethods: ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"],
  exposeHeaders: [
    "ETag",
    "Location",
    "Retry-After",
    "Content-Disposition",
    "End-Mark",
    "Idempotent-Replayed",
    "Import-Encoding",
    "Server-Timing",
    "X-Request-Id",
  ],
  maxAge: 7_200,
});
