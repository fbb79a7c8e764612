import * as v from "valibot";
import { objectOr, optionsOf } from "../option-schemas.ts";

/** `true` is never stale. With `maxAge`, in seconds, an answer may be that old, and then costs no round trip. */
export type Caching = boolean | { readonly maxAge: number };

const SECONDS = "Must be a number of seconds above 0.";

export const CACHING = objectOr(
  optionsOf("{ maxAge: 60 }", { maxAge: v.pipe(v.number(SECONDS), v.finite(SECONDS), v.gtValue(0, SECONDS)) }),
  v.boolean("Must be true, false or { maxAge }, with a number of seconds above 0."),
);
