import type { Kind } from "../api/outline.ts";
import { signInState } from "../state/session.ts";

/** Whether the API reads and writes xlsx. */
export function useWorkbooks(_kind: Kind, _route: "import" | "export"): boolean {
  return signInState.value.session?.outline?.workbooks ?? false;
}
