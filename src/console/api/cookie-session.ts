import { decodeJwt } from "jose/jwt/decode";
import { ProblemError } from "../../client/transport/problem-error.ts";
import { ROOT, toFailure } from "./http.ts";

// The built-in sign-in keeps a person's session in a cookie, which works only under /auth. It is traded for JWTs here.

export interface SignInMethods {
  readonly password: boolean;
  readonly link: boolean;
  readonly social: readonly string[];
}

export interface Jwt {
  readonly token: string;
  readonly person: string;
  readonly email: string | undefined;
  /** By this browser's clock, which may differ from the server's. */
  readonly renewAt: number;
}

/** The part of a JWT's life for which it is used. */
const USED_LIFE = 0.9;

let held: Promise<Jwt> | undefined;

/** A GET, or with a body a POST, of a route of the built-in sign-in. */
export async function callAuth<Body>(path: string, body?: object): Promise<Body> {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  try {
    const response = await fetch(`${ROOT}/auth${path}`, { cache: "no-store", ...post });
    if (response.ok) return await response.json();
    const { status } = response;
    const { code, message, detail = message } = (await response.json().catch(() => null)) ?? {};
    throw new ProblemError({ status, code, detail: detail ?? `The server answered ${status}.` });
  } catch (error) {
    throw toFailure(error);
  }
}

async function readJwt(): Promise<Jwt> {
  const { token } = await callAuth<{ token: string }>("/token");
  const { sub = "", email, iat = 0, exp = 0 } = decodeJwt<{ email?: string }>(token);
  return { token, person: sub, email, renewAt: Date.now() + (exp - iat) * 1_000 * USED_LIFE };
}

/** Asks the cookie anew, which may have become someone else's. */
export function freshJwt(): Promise<Jwt> {
  const reading = readJwt();
  held = reading;
  reading.catch(() => held === reading && forgetJwt());
  return reading;
}

export function forgetJwt(): void {
  held = undefined;
}

/** A JWT of this person that is not about to expire, and is not the one that the API has `refused`. */
export async function jwtOf(person: string, refused?: string): Promise<string> {
  const reading = held ?? freshJwt();
  let jwt = await reading;
  // Requests that find it stale together share one renewal.
  if (jwt.token === refused || Date.now() >= jwt.renewAt) jwt = await (held && held !== reading ? held : freshJwt());
  if (jwt.person === person) return jwt.token;
  const detail = "Someone else has signed in with this browser.";
  throw toFailure(new ProblemError({ status: 401, code: "unauthenticated", detail }));
}
