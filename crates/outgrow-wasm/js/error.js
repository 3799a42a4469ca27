/** Why a call failed. Later calls are not affected. */
export class OutgrowError extends Error {
  name = "OutgrowError";

  /**
   * @param {"usage" | "data" | "memory" | "loading"} kind
   * @param {string} message
   * @param {{ row?: number | null, cause?: unknown }} [details]
   */
  constructor(kind, message, details = {}) {
    super(message, details);
    /** Whether the fault lies with the call, its data, the memory, or a file that did not load. */
    this.kind = kind;
    /** The bad row, counted from 0, if one row is at fault. */
    this.row = details.row ?? undefined;
  }
}
