import { LATEST_FORMAT } from '../../../ledger/formats.ts';
import type { HoldoutResult } from '../../../ledger/search/entries.ts';
import { seriesOf } from '../../../ledger/search/series/batch.ts';
import { storeView } from '../../../ledger/search/summaries/view.ts';
import { warned } from '../../../notices.ts';
import { drawResamples, type Resamples } from '../../../stats/resampling/stationary.ts';
import { testFinalists } from '../../../stats/snooping/holdout.ts';
import { mergeOutlines, type Outline, Outliner, type Ranked } from '../../../stats/snooping/outline.ts';
import { monteCarloScores } from '../../../stats/snooping/scoring/monte-carlo.ts';
import { createScorer, inGroups } from '../../../stats/snooping/scoring/scorer.ts';
import type { Scores } from '../../../stats/snooping/scoring/scores.ts';
import { type Dataset, labelOf } from '../../../stats/testing/dataset.ts';
import { isSignificant } from '../../significance.ts';
import { ONLY_ZERO } from '../cautions.ts';
import { describeHoldout } from '../holdout/state.ts';
import { describeView } from '../state.ts';
import { backgroundOf } from '../verdict/background.ts';
import { type Diagnostics, diagnoseModels, mergeDiagnosis } from '../verdict/diagnostics.ts';
import { testsDisagree } from '../verdict/grounds.ts';
import { verdictOf } from '../verdict/index.ts';
import { averageOf, type CheckedTable, checkTable, heldPartOf, type Variant } from './checked-table.ts';
import { comparesModelsAlone, type Options, type Result } from './schemas.ts';
import { setOf, stepMOf } from './winners.ts';
import { wordsFor } from './words.ts';

/** Scores are kept only when `keep` asks, since they outweigh the series. */
function score(
  checked: CheckedTable,
  { scorer = createScorer, draw = drawResamples, watch }: Variant,
  keep: boolean,
): { outline: Outline; kept: Scores[]; resamples?: Resamples } {
  const { study: given, batch, options } = checked;
  const series = seriesOf(batch);
  const study = comparesModelsAlone(options) ? { ...given, benchmark: averageOf(series) } : given;
  const { lags, finalists } = options;
  const resamples = lags === undefined ? draw(options) : undefined;
  const resampler = resamples && scorer(study, resamples);
  const outliner = new Outliner(study, finalists);
  const show = watch?.({ ...checked, study });
  const kept: Scores[] = [];
  let outlines: Outline[] = [];
  for (const group of resampler ? inGroups(series) : [series]) {
    const scores = resampler?.score(group) ?? [
      monteCarloScores(study, group, { ...options, lags: lags ?? 0 }),
    ];
    outlines = mergeOutlines(outlines, outliner.outline(group, scores), finalists);
    show?.(scores[0]);
    if (keep) kept.push(...scores);
  }
  return { outline: outlines[0], kept, resamples };
}

/** A file is one team. */
function testHoldout(checked: CheckedTable, leaders: readonly Ranked[]): HoldoutResult {
  const entrants = leaders.toSorted((a, b) => a.model - b.model);
  const { study, whole, options } = checked;
  const results = testFinalists(
    heldPartOf(checked),
    study.measures[0],
    entrants.map(({ model }) => whole[model].series),
  );
  const counted = entrants.map(({ model, value }, k) => ({
    entry: 0,
    team: '',
    model,
    name: whole[model].name,
    searchValue: value,
    ...results[k],
  }));
  return { sealed: 0, measures: { [options.measure]: { counted } } };
}

export function run(data: Dataset, given: Options, variant: Variant = {}): Result {
  return runDiagnosed(data, given, variant).result;
}

/** The result, and the figures behind its caveats that it does not hold. */
export function runDiagnosed(
  data: Dataset,
  given: Options,
  variant: Variant,
): { result: Result; diagnostics: Diagnostics } {
  const checked = checkTable(data, given, variant);
  const { batch, heldPeriods } = checked;
  const { n, ...options } = checked.options;
  const { measure } = options;
  const { outline, ...scored } = score(checked, variant, options.stepM || Boolean(options.confidenceSet));
  const { summary } = outline;
  const leader = {
    entry: 0,
    team: '',
    name: batch[summary.best.model].name,
    exceedances: summary.best.exceedances,
  };
  const spaBest =
    outline.spaBest === undefined ? undefined : { entry: 0, team: '', name: batch[outline.spaBest].name };
  const { view, draws } = storeView({ summary, leader, spaBest });
  // With a kernel estimate, lags + 1 plays the part of the block length.
  const q = options.lags === undefined ? options.q : 1 / (options.lags + 1);
  const settings = {
    ...options,
    ledgerFormat: LATEST_FORMAT,
    headlineTest: options.headline,
    n: n + heldPeriods,
    holdout: heldPeriods || undefined,
    q,
  };
  const state = {
    closed: true,
    adaptive: options.search === 'adaptive' || undefined,
    holdout: heldPeriods ? testHoldout(checked, outline.leaders) : undefined,
  };
  const sample = { ...checked, measure, input: options.input, held: heldPeriods ? checked.held : undefined };
  const background = { ...backgroundOf(sample), rival: checked.rival };
  const units = variant.units?.(sample) ?? background.units;
  const {
    best: { team: _team, entry: _entry, ...best },
    spa,
    ...figures
  } = describeView(view, draws.bytes, {
    ...settings,
    isOneOff: true,
    units,
    adaptive: state.adaptive,
    finalists: state.holdout?.measures[measure]?.counted,
  });
  const diagnostics = mergeDiagnosis(undefined, diagnoseModels([outline], batch)[0], 0);
  const grounds = {
    settings,
    measure,
    state,
    views: { counted: view, includingWithdrawn: view, verifiedOnly: view },
    diagnostics,
    background,
  };
  const stated = verdictOf(grounds);
  const verdict = { ...stated, text: stated.text + checked.hint };
  const holdout = describeHoldout(settings, state, measure);
  const found = {
    measure,
    ...figures,
    best,
    spa: spa && { ...spa, ...(spa.best && { best: { name: spa.best.name } }) },
    pValue: figures.pValue ?? 1,
    verdict,
    ...(holdout && { holdout }),
  };
  const set = options.confidenceSet
    ? setOf(checked, { ...scored, fromScores: variant.confidenceSetFromScores })
    : undefined;
  // A column that looks like a benchmark has a warning of its own.
  const beatsOnlyZero = checked.rival === 'zero' && !checked.hint && isSignificant(verdict.pValue);
  const result = {
    ...found,
    bonferroni: variant.bonferroni?.(found) ?? figures.bonferroni,
    statistic: summary.V,
    ...(options.stepM && { stepM: stepMOf(checked, scored.kept) }),
    ...(set && { confidenceSet: set.confidenceSet }),
    ...wordsFor(found, checked, testsDisagree(view, grounds)),
    sample: { n, first: labelOf(checked, 0), last: labelOf(checked, n - 1), trimmed: { start: 0, end: 0 } },
    ...warned([...checked.notices, beatsOnlyZero && ONLY_ZERO, ...figures.notices, ...(set?.notices ?? [])]),
    options,
  };
  return { result, diagnostics };
}
