/** The stored kind, field, relation or type behind one that a client is shown. If the two don't differ, the same one. */
export function asStored<Part extends { readonly stored?: Part }>(part: Part): Part {
  return part.stored ?? part;
}
