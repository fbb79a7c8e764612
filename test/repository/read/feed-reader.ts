/** A reader of a tenant's feed. Each call gives the entries since the last, `limit` to a request. */
export function readerOf(tenant, limit) {
  let cursor = "";
  return async function catchUp() {
    const { data, next } = await tenant.read("/changes", { cursor, limit });
    cursor = next;
    return data.length < limit ? data : [...data, ...(await catchUp())];
  };
}
