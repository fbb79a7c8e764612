export * from "kindred-api/sign-in/tables";
export * from "./go.ts";
export * from "./sales.ts";
export * from "./team.ts";
export * from "./venue.ts";
