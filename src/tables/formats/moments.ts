export const DAY_IN_MS = 86_400_000;

/** A typed date as the text that the period reader takes. Spreadsheets store times as fractions, so it rounds to the second. */
export function momentText(date: Date): string {
  if (Number.isNaN(date.getTime())) return 'an invalid date';
  const text = new Date(Math.round(date.getTime() / 1000) * 1000).toISOString();
  return text.replace(/(T00:00:00)?\.000Z$/, '');
}

/** An instant in UTC, to the millisecond. */
export function instantText(date: Date): string {
  return Number.isNaN(date.getTime()) ? 'an invalid date' : date.toISOString().replace('.000Z', 'Z');
}

/** A time without a zone. It is not rounded, which would move the last moment of a day into the next. */
export function clockText(date: Date): string {
  return instantText(date).replace(/(T00:00:00)?Z$/, '');
}

/** Turns instants into what the clocks of a zone showed: midnight in Tokyo is still the day before in UTC. */
export function wallClock(zone: string): (date: Date) => Date {
  const offsetIn = (text: string): number => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /([-+])(\d\d):?(\d\d)?:?(\d\d)?/.exec(text) ?? [];
    return (sign === '-' ? -1000 : 1000) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  };
  if (/^[-+]\d/.test(zone)) return (date) => new Date(date.getTime() + offsetIn(zone));
  const format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  return (date) => new Date(date.getTime() + offsetIn(format.format(date)));
}
