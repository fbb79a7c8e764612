import type { Credential } from "../api/credential.ts";

/** Consoles under different mount paths of one origin share nothing. */
const PREFIX = `kindred ${document.baseURI}`;

interface Kept<Value> {
  read(): Value | undefined;
  /** `undefined` removes it. */
  write(value: Value | undefined): void;
}

/** A browser may forbid storage. Nothing then outlasts a reload. */
function kept<Value>(storage: "sessionStorage" | "localStorage", key: string): Kept<Value> {
  return {
    read() {
      try {
        return JSON.parse(window[storage].getItem(key) ?? "null") ?? undefined;
      } catch {
        return undefined;
      }
    },
    write(value) {
      try {
        if (value === undefined) window[storage].removeItem(key);
        else window[storage].setItem(key, JSON.stringify(value));
      } catch {}
    },
  };
}

export const keptCredential = kept<Credential>("sessionStorage", PREFIX);

/** It outlasts the trip to a social provider. */
export const keptInvitation = kept<string>("sessionStorage", `${PREFIX} invitation`);

/** The tenant that a new tab opens. Only a person's credential is kept here, which holds no secret. */
export const lastOpened = kept<Credential>("localStorage", `${PREFIX} tenant`);
