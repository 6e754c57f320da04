const [TIMESTAMP, DURATION] = [10, 18];
/** The nanoseconds in each of Arrow's units. A duration that names none is in milliseconds. */
const UNITS = [1_000_000_000n, 1_000_000n, 1000n, 1n];
/** The places of fields in the tables of Arrow's Message.fbs and Schema.fbs. */
const SLOT = { header: 2, fields: 1, name: 0, typeCode: 2, type: 3, timezone: 1, unit: 0 };

export interface ArrowTimes {
  zones: Map<string, string>;
  /** For each column of durations, the nanoseconds in its unit. */
  durations: Map<string, bigint>;
}

/** What Parquet's own types leave out, from the Arrow schema (a FlatBuffer in base64) that polars and pyarrow note in a Parquet file. */
export function arrowTimes(base64: string): ArrowTimes {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  const follow = (at: number): number => at + view.getUint32(at, true);
  /** Where a field is, or 0 if the table lacks it. */
  const field = (table: number, slot: number): number => {
    const layout = table - view.getInt32(table, true);
    const entry = 4 + 2 * slot;
    const offset = entry < view.getUint16(layout, true) ? view.getUint16(layout + entry, true) : 0;
    return offset && table + offset;
  };
  const text = (at: number): string => {
    if (at === 0) return '';
    const start = follow(at) + 4;
    return new TextDecoder().decode(bytes.subarray(start, start + view.getUint32(start - 4, true)));
  };

  // The message follows its length, and in all but old files a marker too.
  const message = follow(view.getInt32(0, true) === -1 ? 8 : 4);
  const columns = follow(field(follow(field(message, SLOT.header)), SLOT.fields));
  const times: ArrowTimes = { zones: new Map(), durations: new Map() };
  for (let k = 0; k < view.getUint32(columns, true); k++) {
    const column = follow(columns + 4 + 4 * k);
    const code = bytes[field(column, SLOT.typeCode)];
    if (code !== TIMESTAMP && code !== DURATION) continue;
    const name = text(field(column, SLOT.name));
    const detail = field(follow(field(column, SLOT.type)), code === DURATION ? SLOT.unit : SLOT.timezone);
    if (code === DURATION) times.durations.set(name, UNITS[detail ? bytes[detail] : 1]);
    else if (text(detail)) times.zones.set(name, text(detail));
  }
  return times;
}
