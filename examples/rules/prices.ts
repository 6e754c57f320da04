import { InputError } from '../../src/errors.ts';
import type { Params } from '../../src/ledger/params.ts';

export interface Prices {
  /** Trading days as YYYY-MM-DD, ascending. */
  dates: readonly string[];
  close: Float64Array;
  /** NaN where a day's volume is missing. */
  volume?: Float64Array;
}

export interface Rule {
  name: string;
  /** The position held during each day from `first` on: 1 long, 0 out of the market, -1 short. */
  values: Int8Array;
  params?: Params;
}

/** Refuses prices that would silently yield wrong or misaligned positions. */
export function checkPrices({ dates, close, volume }: Prices, first: number): void {
  if (close.length !== dates.length) {
    throw new InputError(`There are ${dates.length} dates but ${close.length} closing prices.`);
  }
  if (volume && volume.length !== dates.length) {
    throw new InputError(`There are ${dates.length} dates but ${volume.length} volumes.`);
  }
  if (!Number.isInteger(first) || first < 1 || first >= dates.length) {
    throw new InputError(
      `The first day traded must be an index from 1 to ${dates.length - 1}, not ${first}.`,
    );
  }
  dates.forEach((date, day) => {
    if (!isIsoDay(date)) throw new InputError(`Date ${day + 1}, "${date}", is not a day written YYYY-MM-DD.`);
    if (day > 0 && date <= dates[day - 1]) {
      throw new InputError(`Dates must ascend, but ${date} follows ${dates[day - 1]}.`);
    }
    if (!Number.isFinite(close[day]) || close[day] <= 0) {
      throw new InputError(`The close on ${date} must be a positive number, not ${close[day]}.`);
    }
  });
}

function isIsoDay(text: string): boolean {
  const time = Date.parse(text);
  return !Number.isNaN(time) && new Date(time).toISOString().slice(0, 10) === text;
}
