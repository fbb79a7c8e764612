import Combobox from "@github/combobox-nav";
import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";

/**
 * Lets the keyboard move through a listbox's options while the focus stays in the input. Enter clicks the active option.
 * The library sets the ARIA states, so the markup must not change them. `options` names the options that are shown.
 */
export function useCombobox(
  input: RefObject<HTMLInputElement | null>,
  list: RefObject<HTMLElement | null>,
  options: readonly string[],
): void {
  useLayoutEffect(() => {
    if (!input.current || !list.current || options.length === 0) return;
    const combobox = new Combobox(input.current, list.current, { tabInsertsSuggestions: false });
    combobox.start();
    return () => combobox.stop();
  }, [options.join()]);
}
