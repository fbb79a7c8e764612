import type { FieldOutline, KindOutline, Outline } from "./outline-types.ts";

export interface WholeField extends FieldOutline {
  readonly operators: readonly string[];
}

export interface WholeKind extends KindOutline {
  /** Its own, and then the stamps. */
  readonly fields: readonly WholeField[];
  /** Whether the caller may delete an entity in the state in which it is created. */
  readonly deletesNew: boolean;
}

/** The answer of `GET /me/outline`: all that a screen needs to know before it offers this caller anything. */
export interface CallerOutline<Me> extends Omit<Outline, "operators" | "stamps"> {
  readonly title: string;
  /** As `GET /me` gives it. */
  readonly me: Me;
  /** The routes of no kind that the caller may use, such as `GET /keys`. */
  readonly routes: readonly string[];
  readonly kinds: readonly WholeKind[];
}
