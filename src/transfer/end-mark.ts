// A response that fails midway may end as if it were whole, and a CSV file can't say that it isn't. So a request may
// ask, with `End-Mark: true`, for a mark after the file's last byte. The response's header of that name holds the mark,
// which is random so that no stored value can pass for it.

export const END_MARK_HEADER = "End-Mark";
