import { createApi } from "kindred-api";
import { cabin, closure, guest, rate, repair, stay } from "./schema.ts";

export default createApi({ domains: { lodge: [cabin, rate, stay, guest, closure, repair] } });
