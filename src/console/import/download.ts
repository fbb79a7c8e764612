import { getWholeFile } from "../../client/transport/whole-file.ts";
import { send } from "../api/call.ts";

/** Long enough for the browser to have begun the download. */
const KEPT_MS = 60_000;

/** A plain link can't carry the credential, so an export is fetched whole and then handed to the browser. */
export async function download(path: string, name: string): Promise<void> {
  const file = await (await getWholeFile(send, path)).blob().catch(() => {
    throw new Error("The export broke off before its end, so nothing was saved. Try again, or narrow the filter.");
  });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
