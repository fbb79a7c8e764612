/** The stored kind, field, relation or type behind one that a client is shown. One that is shown as it is, is its own. */
export function asStored<Part extends { readonly stored?: Part }>(part: Part): Part {
  return part.stored ?? part;
}
