import { InputError, LimitError } from '../../../errors.ts';
import { FORWARD_LIMITS } from '../../../ledger/forward/limits.ts';
import { type Found, notice, remedy, warned } from '../../../notices.ts';
import { Scoreboard } from '../../../stats/forward/scoreboard.ts';
import type { ScoredRound } from '../../../stats/forward/scored-round.ts';
import { jointResult } from '../../../stats/forward/standings.ts';
import type { Dataset } from '../../../stats/testing/dataset.ts';
import { panelColumns, rowsOfParts } from '../../../stats/testing/panel.ts';
import { shiftColumns } from '../../../stats/testing/shift.ts';
import { gapRemedies } from '../../../tables/gaps.ts';
import { count, quoteSome } from '../../../wording.ts';
import { findLikelyMistakes } from '../../likely-mistakes.ts';
import { isSignificant } from '../../significance.ts';
import { splitStudy } from '../../study-columns.ts';
import { scoreCaveats } from '../score-caveats.ts';
import { findingText } from '../verdict.ts';
import { relativeRounds } from './relative.ts';
import { layoutOf, roundsOf, unitsOf } from './rounds.ts';
import type { Options, Result } from './schemas.ts';
import { studyOf } from './study.ts';

/** Models × rounds. The caveats need every round's scores at once. */
const MOST_SCORES = 5_000_000;
const PATH_POINTS = 200;

const ONLY_IN_ADVANCE =
  'Only predictions that were made in advance earn this guarantee: it does not allow for models that were fitted to these rows or chosen in their light.';

function checkSize(rounds: number, models: number): void {
  if (rounds === 0) throw new InputError('The table has no rows.');
  if (rounds > FORWARD_LIMITS.rounds)
    throw new LimitError(
      `There are ${count(rounds, 'period')}, and the limit is ${count(FORWARD_LIMITS.rounds)}.`,
    );
  if (rounds * models > MOST_SCORES)
    throw new LimitError(
      `models·periods is ${count(rounds * models)}, and the limit is ${count(MOST_SCORES)}.`,
    );
}

function warningsOf(
  data: Dataset,
  options: Options,
  { benchmark, target, models }: ReturnType<typeof splitStudy>,
): Found {
  const { input } = options;
  const gapped = models.filter(({ values }) => values.some(Number.isNaN)).map(({ name }) => name);
  const meaning =
    input === 'weight' ? "holds its last weights, or the benchmark's before its first" : 'sits the round out';
  return [
    ...findLikelyMistakes(
      { input, target, benchmark: benchmark ?? new Float64Array(target?.length ?? 0).fill(1) },
      models.map(({ name, values }) => ({ name, series: values })),
      { parts: rowsOfParts(data, options) },
    ),
    gapped.length > 0 &&
      notice(
        'gaps-sat-out',
        `There are gaps in ${quoteSome(gapped, 3)}. Where a model has no value, it ${meaning}.`,
        remedy('dropMissing', 'drops such rows for all models', true),
        ...gapRemedies(input),
      ),
  ];
}

/** The last item, and evenly spaced ones before it. */
function thinned<Item>(items: readonly Item[]): Item[] {
  const step = Math.ceil(items.length / PATH_POINTS);
  return items.filter((_, k) => (items.length - 1 - k) % step === 0);
}

export function run(table: Dataset, options: Options): Result {
  const outcomes = [options.target, options.riskFree, ...panelColumns(options)];
  const predictions = table.columns.map(({ name }) => name).filter((name) => !outcomes.includes(name));
  const data = shiftColumns(table, predictions, options);
  const layout = layoutOf(data, options);
  const others = data.columns.filter(({ name }) => !panelColumns(options).includes(name));
  const columns = splitStudy({ ...data, columns: others }, options);
  const { models } = columns;
  const study = studyOf(options, { ...layout, models: models.length });
  const n = layout.rounds.length;
  checkSize(n, models.length);
  const periodOf = (round: number) => layout.rounds[round].period;

  const board = new Scoreboard(study);
  const rounds: ScoredRound[] = [];
  const given = roundsOf(study, { data, layout, columns });
  const course = Array.from(
    options.relative ? relativeRounds(study, given, unitsOf(data, layout, options)) : given,
    (each, round) => {
      rounds.push(board.score(each));
      const joint = jointResult(study, board.standings(), board.rounds);
      return { round, period: periodOf(round), evidence: joint.evidence ?? 1, pValue: joint.pValue ?? 1 };
    },
  );
  const { evidence, pValue } = course[n - 1];
  const firstSignificant = course.find((each) => isSignificant(each.pValue))?.period ?? null;
  const standings = board.standings();
  const results = { study, entrants: models, standings, rounds, periodOf, closed: true };
  const first =
    firstSignificant === null
      ? ''
      : ` The p-value, which may be read after every round, first reached 5% in ${firstSignificant}.`;
  return {
    evidence,
    pValue,
    statistic: evidence,
    entrants: standings.map(({ total, ...standing }, k) => ({
      name: models[k].name,
      total,
      advantage: total / n,
      evidence: standing.evidence ?? 1,
      adjustedPValue: standing.adjustedPValue ?? 1,
    })),
    firstSignificant,
    path: thinned(course).map(({ pValue: _, ...point }) => point),
    hypotheses: {
      null: 'In no period, given what was known when it was predicted, is any model expected to beat the benchmark',
      alternative: 'In some periods, some model is expected to beat it',
    },
    conclusion: `${findingText(results, pValue)}${first} ${ONLY_IN_ADVANCE}`,
    sample: { n, first: periodOf(0), last: periodOf(n - 1), trimmed: { start: 0, end: 0 } },
    ...warned([
      ...warningsOf(data, options, columns),
      ...scoreCaveats(results).map((text) => notice('caveat', text)),
    ]),
    options: { ...options, measure: study.measure, seats: study.seats },
  };
}
