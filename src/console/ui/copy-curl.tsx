import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ROOT } from "../api/http.ts";
import { curlOf } from "./curl.ts";
import { Dialog } from "./dialogs/dialog.tsx";
import { Icon } from "./icon.tsx";
import { announce } from "./toast.tsx";

/** Where the browser withholds the clipboard, it shows the command instead. */
export function CopyCurl({ path }: { path: string }): VNode {
  const [isShown, setShown] = useState(false);
  const variable = path.startsWith("/admin") ? "ADMIN_TOKEN" : "KINDRED_API_KEY";
  const command = curlOf(`${ROOT}${path}`, variable);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(command);
      announce(`Copied. Set ${variable} in your shell before you run it.`);
    } catch {
      setShown(true);
    }
  };
  return (
    <>
      <button type="button" class="quiet curl" onClick={copy}>
        <Icon name="prompt" />
        Copy as curl
      </button>
      {isShown && (
        <Dialog title="Copy this command" onClose={() => setShown(false)}>
          <code class="secret">{command}</code>
          <form method="dialog" class="buttons end">
            <button type="submit">Close</button>
          </form>
        </Dialog>
      )}
    </>
  );
}
