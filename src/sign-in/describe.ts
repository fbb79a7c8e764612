import type { DescribedPaths } from "../http/entry-steps.ts";
import { contentOf, json, response } from "../openapi/operation.ts";
import { type DocumentPart, type DocumentParts, FLAG, objectOf, STRING } from "../openapi/schemas/json-schema.ts";
import type { SignInOptions } from "./settings.ts";

const TAG = "sign-in";
const email = { ...STRING, format: "email" };
const password = { ...STRING, format: "password", minLength: 8, maxLength: 128 };
const page = { ...STRING, description: "Where the mailed link leads: the console unless given." };

const MAILED = response("The same for every address.", json(objectOf({ status: FLAG }, { message: STRING })));
const SIGNED_IN = {
  ...response("The session has started, and is in a cookie too.", json({ type: "object" })),
  headers: { "Set-Auth-Token": { description: "The session, as a bearer token for `/auth/token`.", schema: STRING } },
};
const REFUSAL = response("Better Auth's refusal, or a problem.", {
  ...json(objectOf({ message: STRING }, { code: STRING })),
  "application/problem+json": { $ref: "#/components/schemas/Problem" },
});
const SESSION = {
  type: "http",
  scheme: "bearer",
  description: "`Set-Auth-Token` of a sign-in. It opens only `/auth`.",
};

type Operation = DescribedPaths["operations"][number];

function operation(method: string, path: string, name: string, success: DocumentPart, rest: DocumentPart): Operation {
  const responses = { 200: success, default: REFUSAL };
  return {
    method,
    path: `/auth/${path}`,
    operation: { operationId: `${TAG}.${name}`, tags: [TAG], ...rest, responses },
  };
}

const taking = (summary: string, required: DocumentParts, optional?: DocumentParts): DocumentPart => ({
  summary,
  security: [],
  requestBody: { required: true, content: contentOf(json(objectOf(required, optional))) },
});

/** The routes that lead to a JWT, for the OpenAPI document. */
export function describeSignIn(options: SignInOptions): DescribedPaths {
  const withPassword = [
    operation(
      "POST",
      "sign-up/email",
      "signUp",
      SIGNED_IN,
      taking(
        "Sign up, and be mailed a link that confirms the address",
        { name: STRING, email, password },
        { callbackURL: page },
      ),
    ),
    operation(
      "POST",
      "sign-in/email",
      "withPassword",
      SIGNED_IN,
      taking("Sign in with a password", { email, password }),
    ),
    operation(
      "POST",
      "request-password-reset",
      "requestReset",
      MAILED,
      taking("Mail a link for choosing a new password", { email }, { redirectTo: page }),
    ),
    operation(
      "POST",
      "reset-password",
      "reset",
      { ...MAILED, description: "The password is set." },
      taking("Choose a new password", { token: STRING, newPassword: password }),
    ),
  ];
  return {
    tag: { name: TAG, description: "Signing in starts a session, and the session gives the JWTs that the API takes." },
    securitySchemes: { session: SESSION },
    operations: [
      ...((options.password ?? true) ? withPassword : []),
      operation(
        "POST",
        "sign-in/magic-link",
        "withLink",
        MAILED,
        taking("Mail a link that signs in", { email }, { callbackURL: page }),
      ),
      operation("GET", "token", "token", response("It lasts 15 minutes.", json(objectOf({ token: STRING }))), {
        summary: "Get a JWT for the API",
        description: "A browser sends the session's cookie, and needs no bearer token.",
        security: [{ session: [] }],
      }),
    ],
  };
}
