import { InputError, LimitError } from '../../../errors.ts';
import { LATEST_FORMAT } from '../../../ledger/formats.ts';
import { LIMITS } from '../../../ledger/limits.ts';
import { type Batch, modelChecker, searchPeriodsOf, seriesOf } from '../../../ledger/search/series/batch.ts';
import type { Found } from '../../../notices.ts';
import { notice, remedy } from '../../../notices.ts';
import { automaticQ } from '../../../stats/block-length/automatic.ts';
import { defaultLags } from '../../../stats/regression/long-run-variance.ts';
import { BOOTSTRAP_LIMITS, checkBootstrap, drawResamples } from '../../../stats/resampling/stationary.ts';
import { checkConfidenceSetSize } from '../../../stats/snooping/confidence-set/plain.ts';
import type { Holdout } from '../../../stats/snooping/holdout.ts';
import { calibrationFactor } from '../../../stats/snooping/scoring/calibration.ts';
import type { ScorerFactory } from '../../../stats/snooping/scoring/scorer.ts';
import type { Scores } from '../../../stats/snooping/scoring/scores.ts';
import { defineStudyAndHoldout, type HeldColumns } from '../../../stats/snooping/study/define.ts';
import type { Series, Study } from '../../../stats/snooping/study/inputs.ts';
import { type EarlierRules, INPUT_TRAITS } from '../../../stats/snooping/study/inputs.ts';
import { type Measure, measureOfPerformance } from '../../../stats/snooping/study/measures.ts';
import type { Dataset } from '../../../stats/testing/dataset.ts';
import { checkPanelOptions, fixedQuantile, isPanel } from '../../../stats/testing/panel.ts';
import { quoted } from '../../../wording.ts';
import { findLikelyMistakes, likelyBenchmark } from '../../likely-mistakes.ts';
import { adjustStudy } from '../../study-columns.ts';
import { settingsWarnings } from '../cautions.ts';
import { resolveHeadline, resolveHoldout } from '../holdout/settings.ts';
import type { unitsOf } from '../units.ts';
import { rivalIn } from '../verdict/background.ts';
import { reducePanel } from './panel.ts';
import { comparesModelsAlone, type Options, type Result } from './schemas.ts';

type WithQ = Options & { q: number };

function resolve(given: WithQ, n: number, models: number): WithQ {
  const simulated = given.method === 'monte-carlo';
  checkBootstrap({ ...given, n, ...(simulated && { q: Math.min(given.q, 0.1) }) });
  if (models === 0) throw new InputError('There is no column left to be a model.');
  if (!simulated && given.lags !== undefined)
    throw new InputError('lags: only the method monte-carlo has lags; the bootstrap has q.');
  if ((given.lags ?? 0) >= n) throw new InputError(`lags: must be below the ${n} rows.`);
  if (given.confidenceSet) checkConfidenceSetSize(models + 1, given.B);
  if ((simulated || given.stepM) && models * given.B > LIMITS.scoresPerContribution) {
    throw new LimitError(
      `models·B is ${models * given.B}, and the limit with these options is ${LIMITS.scoresPerContribution}.`,
    );
  }
  return simulated ? { ...given, lags: given.lags ?? defaultLags(n) } : given;
}

/** What a run may do differently: on the command line for speed, and in a released format to keep its arithmetic. */
export interface Variant {
  scorer?: ScorerFactory;
  draw?: typeof drawResamples;
  /** Takes the logarithms of positions' returns with the platform's function, whose last bits vary. */
  platformLogarithms?: boolean;
  /** Finds the confidence set from the models' scores against the benchmark, so it needs one. */
  confidenceSetFromScores?: boolean;
  /** Replaces the bound that comes from the naive p-value. */
  bonferroni?(figures: Pick<Result, 'models' | 'spa'>): number;
  earlier?: EarlierRules;
  units?: typeof unitsOf;
  /** Called as the scoring starts. What it returns is shown each group's scores in turn. */
  watch?(checked: CheckedTable): (scores: Scores) => void;
}

/** A table's models, checked against the study that its other columns make. */
export interface CheckedTable {
  study: Study;
  held: HeldColumns;
  /** Over the search periods, as is `options.n`; `whole` has all of them. */
  batch: Batch;
  whole: Batch;
  options: WithQ & { n: number; measure: Measure };
  periods?: readonly string[];
  notices: Found;
  /** What the models are set against, in words. */
  rival: string;
  /** A sentence for the conclusion, with a space before it, if one of the models looks like a benchmark. */
  hint: string;
  heldPeriods: number;
}

export function checkTable(data: Dataset, given: Options, variant: Variant): CheckedTable {
  if (given.q !== 'auto') return readWithQ(data, { ...given, q: given.q }, variant);
  const checked = readWithQ(data, { ...given, q: 0.1 }, variant);
  const { study, batch, options } = checked;
  const { n, B } = options;
  const estimate = automaticQ(study, seriesOf(batch), study.benchmark);
  const q = Math.min(estimate, (0.9 * BOOTSTRAP_LIMITS.maxBlocks) / (n * B));
  // Of all that was read and checked, only the limits and the calibration depend on q.
  return {
    ...checked,
    options: { ...options, ...resolve({ ...options, q }, n, batch.length) },
    study: { ...study, calibrationFactor: options.calibrated ? calibrationFactor(n, q) : undefined },
  };
}

function nameRival(options: Options, study: Study): string {
  // A project's stored models come with a column of this name, which may be all zeros.
  const isProjects = options.benchmark === 'benchmark' && rivalIn(study, 'mean') === 'zero';
  if (options.benchmark && !isProjects) return quoted(options.benchmark);
  if (options.assets !== undefined) return 'equal weights';
  return comparesModelsAlone(options) ? "the models' average" : rivalIn(study, study.measures[0]);
}

function readWithQ(data: Dataset, given: WithQ, variant: Variant): CheckedTable {
  const alone = comparesModelsAlone(given) && !variant.confidenceSetFromScores;
  checkPanelOptions(given, given.measure);
  const panel = isPanel(given)
    ? reducePanel(data, { ...given, earlier: variant.earlier, modelsAlone: comparesModelsAlone(given) })
    : undefined;
  const table = panel ?? adjustStudy(data, given);
  const { rows, periods, place } = table;
  const { holdout, finalists } = resolveHoldout(given, { n: rows, periods });
  const heldPeriods = holdout ?? 0;
  const n = rows - heldPeriods;
  const measure = given.measure ?? INPUT_TRAITS[given.input].measures[0];
  const headline = resolveHeadline({ ...given, holdout });
  const options = {
    ...resolve(given, n, table.models.length),
    ...(holdout ? { holdout, finalists } : {}),
    ...(headline && { headline }),
    measure,
    n,
  };
  if (alone && holdout) throw new InputError('holdout: its finalists need a benchmark to beat.');
  // A panel's averages are performance already.
  const scoring = panel
    ? {
        input: 'performance' as const,
        measures: [measureOfPerformance(measure)],
        ofPortfolios: given.assets !== undefined,
      }
    : { ...options, quantile: fixedQuantile(given), measures: [measure] };
  const { study, held } = defineStudyAndHoldout(
    {
      ...scoring,
      ...table,
      ...(alone && { benchmark: 0 }),
      n: rows,
      calibratedFor: options.calibrated ? options.q : undefined,
      platformLogarithms: variant.platformLogarithms,
      earlier: variant.earlier,
    },
    heldPeriods,
  );
  const layout = { ledgerFormat: LATEST_FORMAT, input: study.input, B: options.B, n: rows, holdout } as const;
  const whole = table.models.map(modelChecker({ layout, study }, { place, inPlace: true }));
  const batch = searchPeriodsOf(layout, whole);
  const notices: Found = panel?.notices ?? [
    ...settingsWarnings({ study, periods }),
    ...findLikelyMistakes(study, batch),
  ];
  const rival = nameRival(given, { ...study, input: given.input });
  const likely =
    given.input === 'performance' && given.benchmark === undefined ? likelyBenchmark(batch) : undefined;
  const hint = likely
    ? ` The column ${quoted(likely)} looks like a benchmark, but was tested as a model against ${rival}.`
    : '';
  if (likely)
    notices.push(
      notice('likely-benchmark', hint.trim(), remedy('benchmark', 'tests the others against it', likely)),
    );
  return { study, held, batch, whole, options, heldPeriods, periods, notices, rival, hint };
}

export function averageOf(series: readonly Series[]): Float64Array {
  return Float64Array.from(
    series[0],
    (_, t) => series.reduce((sum, values) => sum + values[t], 0) / series.length,
  );
}

export function heldPartOf({ study, held, options, heldPeriods: n }: CheckedTable): Holdout {
  return {
    study,
    held,
    resamples: drawResamples({ ...options, n }),
    calibrationFactor: options.calibrated ? calibrationFactor(n, options.q) : undefined,
  };
}
