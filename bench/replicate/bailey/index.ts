import { deflatedSharpe } from '../../../src/analysis/search/deflated-sharpe/index.ts';
import { overfitting } from '../../../src/analysis/search/overfitting/index.ts';
import { Random } from '../../../src/stats/random.ts';
import { type Cell, type Replication, runOn } from '../table.ts';

// These cells are set against what theory expects, and not against a printed table.

const PERIODS = 256;

interface Design {
  label: string;
  models: number;
  /** Between any two models. */
  correlation?: number;
  autocorrelation?: number;
  /** The first model's true Sharpe ratio, per period. */
  skill?: number;
}

function draw(random: Random, { models, correlation = 0, autocorrelation = 0, skill = 0 }: Design) {
  const series = () => {
    let x = random.normal();
    return new Float64Array(PERIODS).map(() => {
      x = autocorrelation * x + Math.sqrt(1 - autocorrelation ** 2) * random.normal();
      return x;
    });
  };
  const common = series().map((x) => Math.sqrt(correlation) * x);
  const model = (k: number) =>
    series().map((x, t) => 0.01 * (common[t] + Math.sqrt(1 - correlation) * x + (k === 0 ? skill : 0)));
  return Object.fromEntries(Array.from({ length: models }, (_, k) => [`m${k}`, model(k)]));
}

/** The mean of an outcome may be three standard errors from what is expected; any distance if nothing is. */
function cellOf(
  design: Design & { expected?: number },
  runs: number,
  outcome: (columns: Record<string, Float64Array>) => number,
): Cell {
  const { label, expected } = design;
  const random = new Random(label);
  const values = Array.from({ length: runs }, () => outcome(draw(random, design)));
  const ours = values.reduce((sum, x) => sum + x, 0) / runs;
  const error = Math.sqrt(values.reduce((sum, x) => sum + (x - ours) ** 2, 0) / (runs - 1) / runs);
  return {
    label,
    paper: expected ?? 0,
    ours,
    error,
    tolerance: expected === undefined ? Infinity : 3 * error,
  };
}

export const replications: Replication[] = [
  {
    id: 'bailey-deflated-sharpe',
    title: 'How often the deflated Sharpe ratio reaches 0.95',
    *run(effort) {
      for (const design of [
        { label: '1 model', models: 1, expected: 0.05 },
        { label: '20 independent', models: 20, expected: 0.05 },
        { label: '20 correlated 0.9', models: 20, correlation: 0.9, expected: 0.05 },
        { label: '1 model, AR(1) 0.5', models: 1, autocorrelation: 0.5 },
        { label: '20 correlated 0.9, AR(1) 0.5', models: 20, correlation: 0.9, autocorrelation: 0.5 },
        { label: '20 independent, one with Sharpe 0.25', models: 20, skill: 0.25 },
      ]) {
        const cell = cellOf(design, Math.ceil(1000 * effort), (columns) =>
          Number(runOn(deflatedSharpe, columns, { input: 'performance' }).probability >= 0.95),
        );
        yield { ...cell, mayBe: 'lower' };
      }
    },
  },
  {
    id: 'bailey-overfitting',
    title: 'The mean probability of backtest overfitting',
    *run(effort) {
      for (const design of [
        { label: '20 independent', models: 20, expected: 0.5 },
        { label: '20 correlated 0.9', models: 20, correlation: 0.9, expected: 0.5 },
        { label: '20 independent, one with Sharpe 0.25', models: 20, skill: 0.25 },
      ]) {
        yield cellOf(
          design,
          Math.ceil(200 * effort),
          (columns) => runOn(overfitting, columns, { input: 'performance', measure: 'sharpe' }).probability,
        );
      }
    },
  },
];
