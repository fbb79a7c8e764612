import { members } from "kindred-api";

export const member = members("member", { prefix: "mem" });
