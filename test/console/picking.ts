/** Picks in a reference's combobox: an entity by its id, or the option with this title after typing `typed`. */
export async function pick(control, choice, typed = choice.id ?? choice.replace(/ \(.*\)$/, "")) {
  await control.fill(typed);
  const options = control.page().getByRole("listbox");
  await (choice.id ? options.getByRole("option") : options.getByRole("option", { name: choice, exact: true })).click();
}
