/** In single quotes a shell takes everything literally, but for the quote itself. */
const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The secret stays out of the command, and so out of the clipboard and the shell's history. */
export function curlOf(url: string, variable: string): string {
  return `curl --globoff -H "Authorization: Bearer $${variable}" ${quoted(url)}`;
}
