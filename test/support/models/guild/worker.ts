import { createApi } from "kindred-api";
import { chapter, member } from "./schema.ts";

export default createApi({ domains: { team: [chapter, member] }, members: member }).roles({ owner: "*" });
