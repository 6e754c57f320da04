import { dieboldMariano } from '../../../src/stats/diebold-mariano/index.ts';
import { nestedAccuracy } from '../../../src/stats/nested-accuracy/index.ts';
import { Random } from '../../../src/stats/random.ts';
import { type Cell, type Replication, runOn } from '../table.ts';

// Designs that the paper lacks. The target of each cell is the nominal rate, not a printed one.
// `trusted` goes by the p-value that the default's conclusion says to trust.

const RUNS = 2000;
const LEVEL = 0.05;
const BURN_IN = 200;

type Rates<Name extends string> = Record<Name, number>;

function rates<Name extends string>(
  seed: string,
  runs: number,
  once: (random: Random) => Record<Name, boolean>,
): Rates<Name> {
  const random = new Random(seed);
  const counts: Record<string, number> = {};
  for (let run = 0; run < runs; run++) {
    for (const [name, happened] of Object.entries(once(random)))
      counts[name] = (counts[name] ?? 0) + Number(happened);
  }
  return Object.fromEntries(
    Object.entries(counts).map(([name, count]) => [name, count / runs]),
  ) as Rates<Name>;
}

interface Garch {
  /** Forecasts. As many pairs come before the first. */
  n: number;
  a: number;
  b: number;
  /** The share of the target's variance that the predictor explains. */
  share?: number;
}

/** A target with GARCH(1,1) errors of variance 1, and a predictor with root 0.9 and variance 1. */
export function garchSample(random: Random, { n, a, b, share = 0 }: Garch): Record<'x' | 'y', Float64Array> {
  const [y, x] = [0, 1].map(() => new Float64Array(BURN_IN + 2 * n + 1));
  let [h, u] = [1, 0];
  for (let t = 1; t < y.length; t++) {
    h = 1 - a - b + a * u * u + b * h;
    u = Math.sqrt(h) * random.normal();
    y[t] = Math.sqrt(share / (1 - share)) * x[t - 1] + u;
    x[t] = 0.9 * x[t - 1] + Math.sqrt(0.19) * random.normal();
  }
  return { y: y.subarray(BURN_IN), x: x.subarray(BURN_IN) };
}

export function garchRates(
  design: Garch,
  runs: number,
): Rates<'equal' | 'unwarned' | 'warned' | 'trusted' | 'garch' | 'garchAverage'> {
  return rates(`garch ${design.n} ${design.a} ${design.b}`, runs, (random) => {
    const columns = garchSample(random, design);
    const [equal, garch] = (['equal', 'garch'] as const).map((weights) =>
      runOn(nestedAccuracy, columns, { target: 'y', extra: ['x'], weights }),
    );
    const warned = equal.warnings.some((text) => text.startsWith('Volatility clusters'));
    return {
      equal: equal.pValue <= LEVEL,
      warned,
      unwarned: equal.pValue <= LEVEL && !warned,
      trusted: (equal.robust?.point ?? equal).pValue <= LEVEL,
      garch: garch.pValue <= LEVEL,
      garchAverage: garch.average.pValue <= LEVEL,
    };
  });
}

/** Diebold-Mariano on a loss differential that is an AR(1) with mean 0. */
export function autocorrelatedRates(
  { n, rho }: { n: number; rho: number },
  runs: number,
): Rates<'none' | 'unwarned' | 'warned' | 'both' | 'trusted' | 'auto' | 'autoBartlett'> {
  return rates(`autocorrelated ${n} ${rho}`, runs, (random) => {
    const d = random.normals(BURN_IN + n);
    for (let t = 1; t < d.length; t++) d[t] += rho * d[t - 1];
    const columns = { a: d.subarray(BURN_IN), b: new Float64Array(n) };
    const run = (options: object) =>
      runOn(dieboldMariano, columns, { benchmarkLoss: 'a', candidateLoss: 'b', ...options });
    const none = run({});
    const warned = none.warnings.some((text) => text.includes('autocorrelated'));
    return {
      none: none.pValue <= LEVEL,
      warned,
      unwarned: none.pValue <= LEVEL && !warned,
      both: none.robust !== undefined,
      trusted: (none.robust ?? none).pValue <= LEVEL,
      auto: run({ lags: 'auto' }).pValue <= LEVEL,
      autoBartlett: run({ lags: 'auto', variance: 'bartlett' }).pValue <= LEVEL,
    };
  });
}

/** Only the `held` rates are meant to be near the level: no more than 7.5%, give or take two standard errors. */
function sizeTable<Design extends object>(
  heading: { id: string; title: string },
  designs: Design[],
  simulate: (design: Design, runs: number) => Rates<string>,
  held: string[],
): Replication {
  return {
    ...heading,
    *run(effort): Iterable<Cell> {
      const runs = Math.ceil(RUNS * effort);
      for (const design of designs) {
        const name = Object.entries(design)
          .map((entry) => entry.join('='))
          .join(' ');
        for (const [rate, ours] of Object.entries(simulate(design, runs))) {
          const error = Math.sqrt((ours * (1 - ours)) / runs);
          const tolerance = held.includes(rate) ? 0.025 + 2 * error : Infinity;
          yield { label: `${name} ${rate}`, paper: LEVEL, ours, error, tolerance };
        }
      }
    },
  };
}

const GARCH = [
  [0, 0],
  [0.4, 0],
  [0.1, 0.85],
  [0.08, 0.9],
];

export const sizeTables: Replication[] = [
  sizeTable(
    { id: 'size-nested-accuracy', title: 'nested-accuracy at 5% under GARCH errors' },
    GARCH.flatMap(([a, b]) => [250, 1000].map((n) => ({ a, b, n }))),
    garchRates,
    ['trusted', 'garch', 'garchAverage'],
  ),
  sizeTable(
    { id: 'size-diebold-mariano', title: 'diebold-mariano at 5% with autocorrelated losses' },
    [0, 0.5, 0.8].flatMap((rho) => [100, 500].map((n) => ({ rho, n }))),
    autocorrelatedRates,
    ['trusted', 'auto'],
  ),
];
