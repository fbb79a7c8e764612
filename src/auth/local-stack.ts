export interface LocalStackSettings {
  /** The local stack sets this to `true`. It allows a weak admin token, and webhooks and a JWKS on this machine. */
  readonly KINDRED_LOCAL_STACK?: string;
}

export function isLocalStack({ KINDRED_LOCAL_STACK }: LocalStackSettings): boolean {
  return KINDRED_LOCAL_STACK === "true";
}
