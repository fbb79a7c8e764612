import { createApi } from "kindred-api";
import { bead, club, knot, member } from "./schema.ts";

export default createApi({ domains: { rings: [club, member, bead, knot] } });
