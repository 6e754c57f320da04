export type Unit = 'time' | 'day' | 'month' | 'quarter' | 'year';

/** What one label says by itself. Its list settles the rest: the order of day and month, and the century. */
export interface Spelling {
  unit: Exclude<Unit, 'time'>;
  year: number;
  /** The first month of a quarter or year. */
  month: number;
  day: number;
  twoDigitYear: boolean;
  /** Set for 01/02/2024 and its like, which are held month first until their order is known. */
  separator?: string;
  /** Digits alone, such as 199901, which may as well be a plain number. */
  bare: boolean;
  clock?: Clock;
}

export interface Clock {
  /** HH:MM:SS, and any fraction of a second. */
  time: string;
  minutesAheadOfUtc?: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const BARE_YEAR = '(?<y>1[5-9]\\d\\d|2[01]\\d\\d)';
const BARE = new RegExp(`^${BARE_YEAR}(?:(?<m>\\d\\d)(?<d>\\d\\d)?)?(?:\\.0+)?$`);
const FORMS = [
  /^(?<y>\d{4})([-/.])(?<m>\d\d?)\2(?<d>\d\d?)$/,
  BARE,
  /^(?<m>\d\d?)(?<separator>[-/.])(?<d>\d\d?)\k<separator>(?<y>\d{4}|\d\d)$/,
  /^(?<y>\d{4})(?:[-/]|[-: ]?m)(?<m>\d\d?)$/i,
  /^(?<y>\d{4}):(?<m>\d\d)$/,
  /^(?<m>\d\d?)[-/](?<y>\d{4})$/,
  /^(?<y>\d{4})[-:/. ]?q0?(?<q>\d)$/i,
  /^q(?<q>\d)[-/ ]?(?<y>\d{4})$/i,
  /^(?<q>\d)q[- ]?(?<y>\d{4})$/i,
  /^(?<d>\d\d?)\.?[-/ ]?(?<name>[a-z]{3,9})[.,]?[-/ ]?(?<y>\d{4}|\d\d)$/i,
  /^(?<name>[a-z]{3,9})\.?[- ](?<d>\d\d?)(?:, ?|[- ])(?<y>\d{4})$/i,
  /^(?<name>[a-z]{3,9})\.?[-/ ]?(?<y>\d{4}|\d\d)$/i,
  /^(?<y>\d{4})[-/ ](?<name>[a-z]{3,9})(?:[-/ ](?<d>\d\d?))?$/i,
];
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const CLOCK =
  /(?:T|,? +)(\d\d?):([0-5]\d)(?::([0-5]\d)(\.\d+)?)? ?([AP]M)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i;
const LONGEST_DATE = 60;

/** The parts of a label shaped like a date. They need not name a day that exists: see `exists`. */
export function spellingOf(label: string): Spelling | undefined {
  if (label.length > LONGEST_DATE) return undefined;
  const time = label.includes(':') ? CLOCK.exec(label) : null;
  const date = dateOf((time ? label.slice(0, time.index) : label).replace(WEEKDAY, ''));
  if (!date || !time) return date;
  const clock = clockOf(time);
  return clock && date.unit === 'day' ? { ...date, bare: false, clock } : undefined;
}

export function exists({ year, month, day }: Pick<Spelling, 'year' | 'month' | 'day'>): boolean {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return year >= 1000 && day >= 1 && day <= days;
}

function dateOf(text: string): Spelling | undefined {
  for (const form of FORMS) {
    const parts = form.exec(text)?.groups;
    if (!parts) continue;
    const { y, q, m, name, d, separator } = parts;
    const month = name ? monthNamed(name) : q ? 3 * Number(q) - 2 : Number(m ?? 1);
    if (name && month === 0) return undefined;
    const unit = d ? 'day' : q ? 'quarter' : m || name ? 'month' : 'year';
    const twoDigitYear = y.length === 2;
    return {
      unit,
      year: Number(y),
      month,
      day: Number(d ?? 1),
      twoDigitYear,
      separator,
      bare: form === BARE,
    };
  }
  return undefined;
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function clockOf([, hours, minutes, seconds = '00', fraction = '', half, zone]: string[]): Clock | undefined {
  if (Number(hours) > (half ? 12 : 23)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const time = `${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction.replace(/\.?0*$/, '')}`;
  if (!zone) return { time };
  const digits = zone.replace(/\D/g, '');
  const offset = 60 * Number(digits.slice(0, 2)) + Number(digits.slice(2));
  return { time, minutesAheadOfUtc: zone.startsWith('-') ? -offset : offset };
}
