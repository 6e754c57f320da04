import { InputError } from '../../../errors.ts';
import { countExceedances } from '../../../stats/snooping/p-values.ts';
import { standardError } from '../../../stats/snooping/scoring/scores.ts';
import { type Summary, summarize } from '../../../stats/snooping/summary.ts';
import type { Definition } from '../definition.ts';
import { loadSummary, type StoredSummary } from './stored-summary.ts';

/** Room for rounding in the rules that sum or divide. */
const SLACK = 1 + 1e-9;

/** What holds of studentized figures however they were made. */
function spaContradiction({ V, maxima, spa, models, flat }: Summary): string | undefined {
  if (!spa) return undefined;
  const { statistic, lower, consistent, upper } = spa;
  if (statistic < 0) return 'spa.statistic is negative';
  if (statistic > 0 && (V <= 0 || flat === models))
    return 'spa.statistic is positive, but no model that varies leads';
  if (statistic === 0 && V > 0 && flat === 0) return 'V is positive, but spa.statistic is 0';
  for (let i = 0; i < maxima.length; i++) {
    if (!(0 <= lower[i] && lower[i] <= consistent[i] && consistent[i] <= upper[i])) {
      return `0 ≤ spa.lower ≤ spa.consistent ≤ spa.upper fails at [${i}]`;
    }
    if (upper[i] > 0 ? maxima[i] <= 0 : maxima[i] > 0 && flat === 0)
      return `maxima[${i}] and spa.upper[${i}] differ in sign`;
  }
  return undefined;
}

/** In the paper's scores, a flat model's draws are all 0, and any other's studentized draws have squares that sum to B. */
function plainContradiction(summary: Summary, spaThreshold: number): string | undefined {
  const { maxima, spa, models, flat } = summary;
  if (flat > 0 && maxima.some((x) => x < 0))
    return 'a model that does not vary keeps every maximum at or above 0';
  if (models === 1 && !followsFromMaxima(summary, spaThreshold))
    return "spa does not follow from the one model's maxima";
  let squares = 0;
  for (const [i, upper] of spa?.upper.entries() ?? []) {
    if (maxima[i] > 0 !== upper > 0) return `maxima[${i}] and spa.upper[${i}] differ in sign`;
    if (upper * upper > maxima.length * SLACK) return `spa.upper[${i}] is above √B`;
    squares += upper * upper;
  }
  return squares > (models - flat) * maxima.length * SLACK
    ? `spa.upper is too large for ${models - flat} models`
    : undefined;
}

/** Calibrated draws have no fixed sum of squares. But one model that leads shows its deviation, √s = V/t, which bounds them. */
function calibratedContradiction({ V, maxima, spa, models, flat }: Summary): string | undefined {
  if (!spa) return undefined;
  const { statistic, lower, upper } = spa;
  if (flat === models && upper.some((x) => x > 0)) return 'spa.upper is positive, but no model varies';
  if (models > 1 || statistic === 0) return undefined;
  const deviation = V / statistic;
  if (standardError(maxima) * SLACK < deviation)
    return "the one model's maxima are narrower than its own deviation, V/spa.statistic";
  const wrong = upper.findIndex(
    (w, i) => w !== lower[i] || w > SLACK * Math.max(0, (2 * maxima[i]) / deviation),
  );
  return wrong < 0 ? undefined : `spa does not follow from the one model's maxima at [${wrong}]`;
}

/** One model's maxima are its own draws, from which all the rest follows. */
function followsFromMaxima({ V, maxima, spa, flat }: Summary, spaThreshold: number): boolean {
  const own = summarize({ v: Float64Array.of(V), d: maxima }, spaThreshold);
  const same = (kind: 'lower' | 'consistent' | 'upper') =>
    spa?.[kind].every((x, i) => x === own.spa?.[kind][i]);
  return (
    !spa ||
    Boolean(
      own.flat === flat &&
        own.spa?.statistic === spa.statistic &&
        same('lower') &&
        same('consistent') &&
        same('upper'),
    )
  );
}

function contradiction(
  stored: StoredSummary,
  draws: Uint8Array,
  { B, spaThreshold, calibrated }: Definition,
): string | undefined {
  if (draws.length !== 8 * B * (stored.spaStatistic === null ? 1 : 4))
    return `it does not have B = ${B} draws of each kind`;
  const summary = loadSummary(stored, draws);
  const { models, flat, V, maxima } = summary;
  if (![V, ...maxima].every((x) => Math.abs(x) <= 1e110))
    return 'V or the maxima are beyond what any series gives';
  if (flat > models) return 'flat is above models';
  const own = stored.best.exceedances;
  const all = countExceedances(maxima, V);
  if (own !== null && (models === 1 ? own !== all : own > all)) {
    return `best.exceedances is ${own}, but ${all} maxima reach V`;
  }
  return (
    spaContradiction(summary) ??
    (calibrated ? calibratedContradiction(summary) : plainContradiction(summary, spaThreshold))
  );
}

/** Refuses a summary that no set of series could give. Passing proves nothing: only a reveal does. */
export function checkPlausible(
  stored: StoredSummary,
  draws: Uint8Array,
  definition: Definition,
  measure: string,
): void {
  const cause = contradiction(stored, draws, definition);
  if (cause) throw new InputError(`the summary for ${measure} contradicts itself: ${cause}`);
}
