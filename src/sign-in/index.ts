export { createSignIn } from "./create-sign-in.ts";
export type { SignInOptions } from "./settings.ts";
