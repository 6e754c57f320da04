import type { Result } from '../../reality-check/schemas.ts';
import type { Diagnostics } from '../../verdict/diagnostics.ts';
import { inQuotes, percent, plural, pPhrase, rounded } from './phrases.ts';

// A recorded Reality Check is of one table, so nothing in it is sealed or withdrawn, and a holdout is open and has a finalist.

const MEASURES: Record<string, string> = {
  sharpe: 'Sharpe ratio',
  mse: 'mean squared error (mse)',
  mae: 'mean absolute error (mae)',
  qlike: 'QLIKE loss',
  pinball: 'pinball loss',
};

const count = (n: number, noun: string) =>
  `${String(n).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${plural(n)}`;
const isSignificant = (p?: number | null) => typeof p === 'number' && p <= 0.05;

function exactP(p: number): string {
  if (p < 1e-5) return 'p = < 0.00001';
  return `p = ${p.toFixed(p < 0.00095 || (p !== 0.05 && p.toFixed(3) === '0.050') ? 5 : 3)}`;
}

function findingOf({ pValue, models, best, holdout, options }: Result, rival: string): string {
  const stated = (p: number) =>
    Math.abs(p - 0.05) < 2 * Math.sqrt((p * (1 - p)) / options.B)
      ? `(${exactP(p)}), though that is within simulation error of the 5% line`
      : `(${exactP(p)})`;
  if (holdout?.open) {
    const [p, finalists] = [holdout.pValue ?? 1, holdout.finalists];
    const held = count(holdout.periods, 'held period');
    const among = (which: string) =>
      finalists.length === 1 ? 'the one finalist' : `${which} of the ${count(finalists.length, 'finalist')}`;
    return isSignificant(p)
      ? `${inQuotes(finalists.find((each) => each.adjustedPValue === p)?.name)}, ${among('one')}, beats ${rival} over the ${held} ${stated(p)}`
      : `the ${held} give no evidence that ${among('any')} beats ${rival} ${stated(p)}`;
  }
  const subject = `${models === 1 ? 'the one model' : `the best of ${count(models, 'model')}`} tried`;
  if (!isSignificant(pValue))
    return `${subject} ${isSignificant(best.naivePValue) ? 'looks significant alone, but does not survive the search' : `gives no evidence of beating ${rival}`} ${stated(pValue)}`;
  return options.search === 'adaptive'
    ? `${subject} seems to beat ${rival} (${exactP(pValue)}), but an adaptive search does that on noise, so it proves nothing`
    : `${subject} beats ${rival}${models === 1 ? '' : ', even allowing for the search'} ${stated(pValue)}`;
}

function caveatsOf({ pValue, spa, holdout, sample, options }: Result, diagnostics: Diagnostics): string[] {
  const [widest, next] = diagnostics.widest;
  const { name, autocorrelation = 0, skewness = 0 } = diagnostics.best ?? {};
  const q = options.lags === undefined ? Number(options.q) : 1 / (options.lags + 1);
  const rho = autocorrelation - 2 * Math.sqrt(Math.max(0, 1 - autocorrelation ** 2) / sample.n);
  const longRun = (r: number) => (1 + r) / (1 - r);
  return [
    options.search === 'adaptive' &&
      `Adaptive search: models were chosen in the light of earlier scores, so the search's p-value is too small. Only a holdout settles it${holdout ? '' : ', and there is none'}.`,
    next?.value > 0 &&
      widest.value > 3 * next.value &&
      `One model drowns the rest: model ${JSON.stringify(widest.name)} varies ${rounded(widest.value / next.value, 2)} times as much as any other, so it alone sets the bar in the search. Check its units.`,
    spa &&
      isSignificant(pValue) !== isSignificant(spa.consistent) &&
      `SPA disagrees (${exactP(spa.consistent)}): the Reality Check gives the search ${exactP(pValue)}. SPA weighs each model by its own spread, and discounts the clearly poor.`,
    rho > 0 &&
      longRun(rho * (1 - q)) < 0.75 * longRun(rho) &&
      `Short blocks: the advantage of ${inQuotes(name)} has an autocorrelation of ${autocorrelation.toFixed(2)}, too much dependence for a mean block length of ${rounded(1 / q, 3)} (q = ${q}), so p-values are too small. It needs q of about ${rounded((1 - autocorrelation) / 10, 1)}.`,
    skewness > 0.75 &&
      [spa?.consistent, holdout?.open ? holdout.pValue : null].some(isSignificant) &&
      `Skewed returns: those of ${inQuotes(name)} have a skewness of ${skewness.toFixed(1)}. By Sharpe ratio, SPA, StepM and a holdout's test reject too often on right-skewed returns (about 20% of the time at a skewness of 2, with 30 models). The Reality Check, and the tests by mean, hold.`,
  ].filter((caveat) => typeof caveat === 'string');
}

export function realityCheckWords(
  result: Result,
  diagnostics: Diagnostics,
): Pick<Result, 'verdict' | 'conclusion'> {
  const { measure, models, best, pValue, holdout } = result;
  const { input, benchmark, confidenceSet, search, alpha } = result.options;
  const unnamed = input === 'loss' && confidenceSet ? "the models' average" : 'the benchmark';
  const rival = benchmark ? inQuotes(benchmark) : unnamed;
  const text = `By ${MEASURES[measure] ?? measure}, ${findingOf(result, rival)}.`;
  const lead = `The best of ${models} model${plural(models)} by ${measure} is ${inQuotes(best.name ?? '')}.`;
  const finding = pValue <= alpha ? 'at least one' : 'there is no evidence that any';
  const atLevel = `Allowing for the search, at the ${percent(alpha)} level ${finding} model beats ${rival} (${pPhrase(pValue)}).`;
  return {
    verdict: { ...result.verdict, text, caveats: caveatsOf(result, diagnostics) },
    conclusion: holdout ? text : `${lead} ${search === 'adaptive' ? text : atLevel}`,
  };
}
