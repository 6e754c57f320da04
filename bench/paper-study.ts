import { calendarRules, type Rule, technicalRules } from '../examples/rules/index.ts';
import { Random } from '../src/stats/random.ts';
import { PAPER } from './peers.ts';

const WARM_UP = 250;

/** A random walk of the paper's length, and the example's rules on it, repeated on shifted days up to the paper's number. */
export function paperStudy(): { target: Float64Array; rules(count: number): Generator<Rule> } {
  const random = new Random('paper');
  const dates: string[] = [];
  for (let day = Date.UTC(1896, 0, 1); dates.length < PAPER.n + WARM_UP; day += 86_400_000) {
    if (new Date(day).getUTCDay() % 6 !== 0) dates.push(new Date(day).toISOString().slice(0, 10));
  }
  const returns = random.normals(dates.length).map((e) => 0.0002 + 0.01 * e);
  let level = 100;
  const prices = {
    dates,
    close: returns.map((y) => {
      level *= 1 + y;
      return level;
    }),
    volume: random.normals(dates.length).map((e) => 1e6 * Math.exp(e)),
  };
  const base = [...calendarRules(prices, WARM_UP), ...technicalRules(prices, WARM_UP)];
  return {
    target: returns.slice(WARM_UP),
    *rules(count) {
      for (let k = 0; k < count; k++) {
        const { name, values } = base[Math.floor((k * base.length) / count)];
        const delay = k % 4;
        const delayed = new Int8Array(PAPER.n);
        delayed.set(values.subarray(0, PAPER.n - delay), delay);
        yield { name: `${name}, ${delay} days late`, values: delayed };
      }
    },
  };
}
