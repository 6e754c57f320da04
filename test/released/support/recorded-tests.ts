import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Release } from '../releases.ts';
import { type Input, modelsOf, months, studyOf } from './samples.ts';

/** A test's name, and a request for it. */
export type Run = [name: string, request: object];

function realityCheck(input: Input, options: object, sample: { n?: number; skill?: number } = {}): Run {
  const study = studyOf(input, sample.n);
  const columns = Object.fromEntries(Object.keys(study).map((name) => [name, name]));
  const data = { ...study, ...modelsOf(input, 'tested', sample) };
  return ['reality-check', { input, data, periods: months(sample.n), ...columns, B: 200, ...options }];
}

const winners = { stepM: true, confidenceSet: true };
const monteCarlo = { method: 'monte-carlo' };

const REALITY_CHECKS = [
  realityCheck('performance', winners),
  realityCheck('performance', { measure: 'sharpe', stepM: true, confidenceSet: 'range' }),
  realityCheck('performance', { ...monteCarlo, ...winners }),
  realityCheck('performance', { rng: 'ran2', seed: 7 }, { skill: 2 }),
  realityCheck('performance', { measure: 'sharpe' }, { n: 12 }),
  realityCheck('loss', winners),
  realityCheck('loss', { ...monteCarlo, lags: 2 }),
  realityCheck('forecast', winners),
  realityCheck('forecast', { measure: 'mae' }),
  realityCheck('forecast', { measure: 'direction', ...winners }),
  realityCheck('forecast', monteCarlo),
  realityCheck('position', winners),
  realityCheck('position', { measure: 'sharpe', ...winners }),
  realityCheck('position', monteCarlo),
];

const REALITY_CHECKS_OF_FORMAT_2 = [
  realityCheck('performance', { calibrated: false, ...winners }),
  realityCheck('performance', { search: 'adaptive' }, { skill: 2 }),
  realityCheck('loss', { holdout: 40, finalists: 2 }),
  realityCheck('weight', { measure: 'sharpe', cost: 0.001, holdout: 0.25, ...winners }, { skill: 2 }),
  realityCheck('variance', { input: 'forecast', measure: 'qlike' }),
  realityCheck('variance', { input: 'forecast', measure: 'pinball', quantile: 0.9 }),
];

/** The tests that take all the models of a project. They came with format 2. */
export function runsOnProject(project: string): Run[] {
  return [
    ['deflated-sharpe', { project }],
    ['overfitting', { project, blocks: 6 }],
  ];
}

/** Every test that a release has, on data that is sent with the request. */
export function runsOnData(release: Release): Run[] {
  const file = readFileSync(join(release.folder, 'examples/forecasts.csv'));
  const forecasts = { file, actual: 'excess', benchmark: 'historical', candidate: 'model' };
  const regression = { file, target: 'excess', extra: ['yield'] };
  const trials = { file, input: 'forecast', target: 'excess', benchmark: 'historical' };
  const ofFormat2: Run[] = [
    ...REALITY_CHECKS_OF_FORMAT_2,
    ['deflated-sharpe', { ...trials, trials: 20 }],
    ['overfitting', { ...trials, blocks: 8 }],
  ];
  return [
    ...REALITY_CHECKS,
    ...(release.format >= 2 ? ofFormat2 : []),
    ['block-length', { file, column: 'yield' }],
    ['diebold-mariano', { ...forecasts, horizon: 2 }],
    ['clark-west', { ...regression, split: '1990-01' }],
    ['nested-accuracy', { ...regression, base: ['spread'], split: 0.5 }],
    ['split-mining', regression],
    [
      'performance-fee',
      { ...regression, split: 300, B: 199, riskFree: 'riskFree', weightBounds: [-0.5, 1.5] },
    ],
    ['forecast-break', { file, target: 'excess', base: ['yield'], arLags: 1, from: '1980-01' }],
  ];
}

/** The tests that take a model stored in a forecast project. */
export function runsOnModel(model: string): Run[] {
  return ['diebold-mariano', 'clark-west', 'nested-accuracy'].map((name) => [name, { model }]);
}
