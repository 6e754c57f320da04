import type { SchemaElement } from 'hyparquet';
import type { Cell } from '../../stages.ts';
import { clockText, instantText, wallClock } from '../moments.ts';
import type { Notes } from './notes.ts';
import { periodLabeller } from './pandas-periods.ts';

const UTC = /^(?:(?:Etc\/)?(?:UTC|GMT)|Z|[-+]00:?00)$/i;
const IN_A_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

/** A column's values as cells. Whatever stands for a time becomes text, so that it cannot pass for a series. */
export function toCells(values: readonly unknown[], element: SchemaElement, notes: Notes): Cell[] {
  const { name, logical_type: type } = element;
  const frequency = notes.frequencies.get(name);
  const label =
    type?.type === 'TIME'
      ? (count: number) => instantText(new Date(count / IN_A_MILLISECOND[type.unit])).slice(11, -1)
      : frequency && periodLabeller(frequency, name);
  const dateText = dateWriter(values, element, notes.zones.get(name));
  return values.map((value) => {
    if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
      if (Number.isNaN(value)) return '';
      return label ? label(Number(value)) : Number(value);
    }
    if (value instanceof Date) return dateText(value);
    return typeof value === 'object' && value !== null ? '{…}' : String(value ?? '').trim();
  });
}

/** The clocks of the file's own zone if it names one, and otherwise instants in UTC, which option zone can move. */
function dateWriter(
  values: readonly unknown[],
  { logical_type: type }: SchemaElement,
  zone?: string,
): (date: Date) => string {
  const areInstants = zone !== undefined || (type?.type === 'TIMESTAMP' && type.isAdjustedToUTC);
  if (!areInstants) return clockText;
  if (zone === undefined || UTC.test(zone)) return instantText;
  const local = wallClock(zone);
  const dates = values.filter((value) => value instanceof Date);
  const texts = new Map(dates.map((date) => [date.getTime(), clockText(local(date))]));
  // When summer time ends, the clocks show an hour twice.
  if (new Set(texts.values()).size < texts.size) return instantText;
  return (date) => texts.get(date.getTime()) ?? '';
}
