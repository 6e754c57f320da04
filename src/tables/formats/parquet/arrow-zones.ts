const TIMESTAMP = 10;
/** The places of fields in the tables of Arrow's Message.fbs and Schema.fbs. */
const SLOT = { header: 2, fields: 1, name: 0, typeCode: 2, type: 3, timezone: 1 };

/** Each column's zone, from the Arrow schema (a FlatBuffer in base64) that polars and pyarrow note in a Parquet file. */
export function arrowZones(base64: string): Map<string, string> {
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
  const zones = new Map<string, string>();
  for (let k = 0; k < view.getUint32(columns, true); k++) {
    const column = follow(columns + 4 + 4 * k);
    if (bytes[field(column, SLOT.typeCode)] !== TIMESTAMP) continue;
    const zone = text(field(follow(field(column, SLOT.type)), SLOT.timezone));
    if (zone) zones.set(text(field(column, SLOT.name)), zone);
  }
  return zones;
}
