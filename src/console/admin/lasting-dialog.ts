import { render, type VNode } from "preact";

/** Opens a dialog outside the current screen. It stays until it is closed, whatever happens to that screen. */
export function openLastingDialog(dialog: (close: () => void) => VNode, onClosed?: () => void): void {
  const root = document.body.appendChild(document.createElement("div"));
  const close = (): void => {
    render(null, root);
    root.remove();
    onClosed?.();
  };
  render(dialog(close), root);
}
