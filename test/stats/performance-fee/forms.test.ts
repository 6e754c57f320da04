import { describe, expect, it } from 'vitest';
import { recordedIn } from '../../../src/analysis/search/recorded/index.ts';
import { InputError } from '../../../src/errors.ts';
import { lambdas } from '../../../src/stats/performance-fee/asymptotic.ts';
import { performanceFee } from '../../../src/stats/performance-fee/index.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { covariance, meanVariance, slowComparison } from './models-twin.ts';
import { type Given, run, simulated } from './samples.ts';

const plain = simulated();
const { y, x, z, rate } = plain;
const data = {
  ...plain,
  hold: y.map(() => 1),
  timed: y.map((_, t) => 0.5 + (x[t - 1] ?? 0)),
  forecast: y.map((_, t) => 0.005 + 0.01 * (x[t - 1] ?? 0)),
  risk: rate.map((value) => 0.002 + value),
};
const weights: Given = { extra: [], benchmarkWeight: 'hold', candidateWeight: 'timed' };
const forecasts: Given = {
  extra: [],
  benchmarkWeight: 'hold',
  candidateMean: 'forecast',
  candidateVariance: 'risk',
};
const average = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

/** The p-value from the fees of 100 resamples of n rows, drawn as with seed 1. */
function slowPValue(n: number, feeOf: (rows: number[]) => number): number {
  const { blocks, offsets } = drawResamples({ n, B: 100, q: n ** -0.6, rng: 'seedrandom', seed: 1 });
  const drawn: number[] = [];
  for (let block = 0; block < offsets[100]; block++)
    for (let step = 0; step < blocks[2 * block + 1]; step++) drawn.push((blocks[2 * block] + step) % n);
  const fees = Array.from({ length: 100 }, (_, draw) => feeOf(drawn.slice(draw * n, (draw + 1) * n)));
  const fee = feeOf(Array.from({ length: n }, (_, row) => row));
  return (1 + fees.filter((each) => each - average(fees) >= fee).length) / 101;
}

describe('other models', () => {
  const schemes: Given[] = [{}, { scheme: 'rolling', horizon: 2 }, { scheme: 'mixed', varianceWindow: 30 }];
  const models: Given[] = [
    { benchmarkExtra: ['z'] },
    { extra: [], varianceExtra: ['x'] },
    { base: ['rate'], benchmarkExtra: ['z'], varianceBase: ['z'], varianceExtra: ['x'], varianceFloor: 0.9 },
  ];

  it.each(schemes.flatMap((scheme) => models.map((model) => ({ ...scheme, ...model }))))(
    'match the twin with %j',
    (given) => {
      const result = run(given);
      const {
        base,
        extra,
        benchmarkExtra = [],
        varianceBase = [],
        varianceExtra = [],
        horizon,
        scheme,
      } = result.options;
      const rows = y.slice(horizon).map((value, t) => {
        const at = (...names: string[]) => [1, ...names.map((name) => plain[name as keyof typeof plain][t])];
        return {
          y: value,
          ofMean: [at(...base, ...benchmarkExtra), at(...base, ...extra)],
          ofVariance: [at(...varianceBase), at(...varianceBase, ...varianceExtra)],
        };
      });
      const split = Number(result.options.split);
      const slow = slowComparison(
        rows,
        { ...result.options, split },
        lambdas(scheme, (rows.length - split) / (split - horizon + 1)),
      );
      expect(result.fee / slow.fee).toBeCloseTo(1, 8);
      expect(result.asymptotic.standardError / slow.standardError).toBeCloseTo(1, 5);
      expect(run(JSON.parse(JSON.stringify(result.options)))).toEqual(result);
    },
  );

  it('resample every predictor with its pair', () => {
    const given = { benchmarkExtra: ['z'], varianceBase: ['z'], varianceExtra: ['x'] };
    const feeOf = (rows: number[]) => {
      const lagged = (values: number[]) => [...rows.map((row) => values[row]), 0];
      return run(given, { y: [0, ...rows.map((row) => y[row + 1])], x: lagged(x), z: lagged(z) }).fee;
    };
    expect(run({ ...given, B: 100 }).bootstrap.pValue).toBe(slowPValue(119, feeOf));
  }, 30_000);

  it('share one span of pairs, and are named', () => {
    const { sample, conclusion, warnings } = run(
      { benchmarkExtra: ['z'], varianceExtra: ['rate'], varianceFloor: 1 },
      { ...data, z: z.with(0, Number.NaN), rate: rate.with(118, Number.NaN).with(119, Number.NaN) },
    );
    expect(sample).toMatchObject({ n: 117, trimmed: { start: 1, end: 1 } });
    expect(conclusion).toMatch(/"x" \(variance from "rate"\) instead of the model with the intercept, "z"/);
    expect(warnings.join()).toMatch(/at varianceFloor/);
  });
});

describe('own weights and forecasts', () => {
  const implied = data.forecast.map((forecast, t) => forecast / (3 * data.risk[t]));

  it.each<[Given, number[]]>([
    [weights, data.timed],
    [forecasts, implied],
    [{ ...forecasts, weightBounds: [0, 1] }, implied.map((weight) => Math.min(1, Math.max(0, weight)))],
  ])('match the twin with %j', (given, held) => {
    const gains = (rows: number[]) => {
      const [U0, U1] = [data.hold, held].map((w) => meanVariance(rows.map((t) => rate[t] + w[t] * y[t])));
      return U1.map((each, t) => each - U0[t]);
    };
    const f = gains([...y.keys()]);
    const result = run({ ...given, riskFree: 'rate', B: 100 }, data);
    expect(result.fee).toBeCloseTo(average(f), 12);
    expect(result.asymptotic.standardError).toBeCloseTo(Math.sqrt(covariance(f, f) / 120), 12);
    expect(result.bootstrap.pValue).toBe(slowPValue(120, (rows) => average(gains(rows))));
    expect(result.scored).toEqual({ n: 120, first: 'row 1', last: 'row 120' });
    expect(result.warnings.join()).toMatch(/leaves out the error in estimating/);
    expect(run(JSON.parse(JSON.stringify(performanceFee.result.parse(result).options)), data)).toEqual(
      result,
    );
  });

  it.each(['mean-variance', 'quadratic', 'power'] as const)('are valued under %s utility', (utility) => {
    expect(run({ ...weights, utility }, data).conclusion).toMatch(/invest in "y" with the weights "timed"/);
    expect(run({ ...weights, utility, candidateWeight: 'hold' }, data)).toMatchObject({ fee: 0, pValue: 1 });
  });
});

it.each<[Given, RegExp, object?]>([
  [{ ...weights, extra: ['x'] }, /extra belongs to models/],
  [{ ...weights, split: 0.5 }, /split belongs to models/],
  [{ ...weights, scheme: 'rolling' }, /scheme belongs to models/],
  [{ ...weights, benchmarkWeight: undefined }, /either benchmarkWeight/],
  [{ ...weights, candidateMean: 'forecast' }, /either candidateWeight/],
  [{ ...forecasts, candidateVariance: undefined }, /both candidateMean and candidateVariance/],
  [forecasts, /"risk" is 0 at row 8/, { risk: data.risk.with(7, 0) }],
  [forecasts, /times wealth at row 8/, { risk: data.risk.with(7, 1e-300) }],
  [weights, /"timed" has a gap at row 8/, { timed: data.timed.with(7, Number.NaN) }],
  [{ ...weights, utility: 'power' }, /positive gross returns.* at row 8/, { y: y.with(7, -1) }],
  [{ benchmarkExtra: ['x'] }, /belongs in base/],
  [{ benchmarkExtra: ['hold'] }, /"hold" is constant/],
  [{ varianceExtra: ['hold'] }, /"hold" is constant/],
  [{ varianceBase: ['z'], varianceExtra: ['z'] }, /named twice/],
  [{ varianceFloor: 0.5 }, /varianceFloor needs/],
  [{ varianceExtra: ['z'], scheme: 'mixed', varianceWindow: 2 }, /2 coefficients need more/],
])('refuses %j: %s', (given, message, columns) => {
  const attempt = () => run(given, { ...data, ...columns });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

it.each([weights, forecasts, { benchmarkExtra: ['z'] }, { varianceExtra: ['z'] }])(
  'keeps %j out of format 1',
  (given) => {
    expect(() => recordedIn(1, performanceFee).options.parse({ target: 'y', ...given })).toThrow(/format 2/);
  },
);

it("quotes each scheme's own rate of false rejections", () => {
  const said = (scheme: Given['scheme']) => run({ scheme }, simulated(600, 0.03)).warnings.join();
  expect(said('recursive')).toMatch(/up to 9%/);
  expect(said('mixed')).toMatch(/up to 16%/);
  expect(said('rolling')).toMatch(/rolling scheme rejected up to 5% of the time in our simulations/);
});
