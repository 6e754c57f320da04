import { describePanel } from '../../../analysis/search/describe-settings.ts';
import { unitsIn } from '../../../analysis/search/magnitude.ts';
import { briefly, unitLabel } from '../../../analysis/search/units.ts';
import type { State } from '../../../api/search/state.ts';
import type { Unit } from '../../../api/verdict.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { count, percentText, probability, quantity, quoted, shortened } from '../../../wording.ts';
import type { PaperCell, PaperTable } from '../model.ts';

export interface Searched {
  definition: Definition;
  states: State[];
  teams: number;
  periods?: readonly string[];
}

export function methodsOf({ definition, states, teams, periods }: Searched): string {
  const { n, B, q, rng, seed, holdout, finalists = 0, calibrated, cost, measures, headlineTest } = definition;
  const [{ models, includingWithdrawn, verifiedOnly }] = states;
  const [withdrawn, unverified] = [
    (includingWithdrawn?.models ?? models) - models,
    models - (verifiedOnly?.models ?? models),
  ];
  const searched = n - (holdout ?? 0);
  const span = periods ? ` (${periods[0]} to ${periods[searched - 1]})` : '';
  const tests = [
    "White's (2000) Reality Check",
    "Hansen's (2005) test for superior predictive ability (SPA)",
  ];
  const [headline, other] = headlineTest === 'spa' ? tests.toReversed() : tests;
  return [
    `The search was recorded in a signed, append-only log, to which ${count(teams, 'team')} submitted ${count(models + withdrawn, 'model')}.`,
    withdrawn > 0 &&
      `Of these, ${count(withdrawn)} ${withdrawn === 1 ? 'was' : 'were'} withdrawn, and the results are given both with and without them.`,
    unverified > 0 &&
      `For ${count(unverified)} of those that count, the log holds only their teams' summaries, which cannot be recomputed.`,
    definition.panel &&
      `Each model's panel was reduced to one value a period before it was submitted, and the log holds only those values: ${describePanel(definition)}.`,
    `Each model is compared with the benchmark by ${measures.map((measure) => MEASURES[measure].words).join(' and by ')} over ${count(searched, 'period')}${span}${cost ? `, net of a cost of ${percentText(cost)} of each unit traded` : ''}.`,
    `We allow for the search with ${headline}, and also report ${other}; each model's own p-value is adjusted by StepM (Romano and Wolf 2005).`,
    `All use ${count(B, 'resample')} of the stationary bootstrap (Politis and Romano 1994) with a mean block length of ${quantity(1 / q)}, drawn by ${rng} from the seed ${seed}, which the log fixed before any model was submitted.`,
    calibrated &&
      "Departing from those papers, the draws are widened to correct the bootstrap's variance in short samples, and SPA and StepM studentize again in each resample.",
    measures.length > 1 && 'The p-values do not allow for the choice among measures.',
    holdout &&
      `A further ${count(holdout, 'period')} ${holdout === 1 ? 'was' : 'were'} held out until the closing, which tests each team's best ${count(finalists, 'model')} on them by StepM; that test gives the verdict.`,
  ]
    .filter(Boolean)
    .join(' ');
}

const p = (value?: number | null): PaperCell => ({ value, text: probability(value) });
const whole = (value?: number): PaperCell => ({ value, text: value === undefined ? '–' : count(value) });
const amount = (value: number | null | undefined, unit: Unit): PaperCell => ({
  value,
  text: typeof value === 'number' ? briefly(value, unit).replace('%', '') : '–',
});

/** A row for each figure that some measure has, and a column for each measure. */
export function paperTable({ definition, states }: Searched): PaperTable {
  const isSpa = definition.headlineTest === 'spa';
  const test = isSpa ? 'SPA' : 'Reality Check';
  const headline = (view?: State['verifiedOnly']) => p(isSpa ? view?.spa?.consistent : view?.pValue);
  const opened = ({ holdout }: State) => (holdout?.open ? holdout : undefined);
  const unit = (state: State) => unitsIn(state.magnitude).search;
  const letters = Math.floor(36 / states.length);
  const nameOf = ({ best }: State) => (best ? (best.name ?? '(sealed)') : '');
  const figures: Record<string, (state: State) => PaperCell> = {
    Models: (state) => whole(state.models),
    'Best model': (state) => ({
      value: state.best && nameOf(state),
      text: shortened(nameOf(state), letters),
    }),
    'Unit of advantage': (state) =>
      state.magnitude ? unitLabel(unit(state)).replace("the benchmark's ", '') : '',
    'Best advantage': (state) => amount(state.magnitude?.advantage, unit(state)),
    'Median best by luck': (state) => amount(state.magnitude?.luck, unit(state)),
    '95% lower bound': (state) => amount(state.holdout ? null : state.magnitude?.lowerBound, unit(state)),
    'Naive p-value': ({ best }) => p(best?.naivePValue),
    'Reality Check p-value': (state) => p(state.pValue),
    'SPA p-value': ({ spa }) => p(spa?.consistent),
    [`${test}, with withdrawn`]: (state) => headline(state.includingWithdrawn),
    [`${test}, verified only`]: (state) => headline(state.verifiedOnly),
    Finalists: (state) => whole(opened(state)?.models),
    'Holdout p-value': (state) => p(opened(state)?.pValue),
    'Holdout, with withdrawn': (state) => p(opened(state)?.includingWithdrawn?.pValue),
  };
  const isGiven = (cell: PaperCell) =>
    typeof cell === 'string' ? cell !== '' : cell.value !== null && cell.value !== undefined;
  return {
    caption: definition.title,
    rows: [
      ['Measure', ...states.map(({ measure }) => MEASURES[measure].label)],
      ...Object.entries(figures).flatMap(([label, cellOf]) => {
        const cells = states.map(cellOf);
        return cells.some(isGiven) ? [[label, ...cells]] : [];
      }),
    ],
    wordColumns: 1,
    notes: [
      `Advantages are over the benchmark${definition.holdout ? ', in the search periods' : ''}. The naive p-value treats the best model as the only one tried. Stationary bootstrap with B = ${definition.B} and q = ${definition.q}.`,
      ...states
        .filter((state) => nameOf(state).length > letters)
        .map((state) => `By ${MEASURES[state.measure].words}, the best model is ${quoted(nameOf(state))}.`),
    ],
  };
}
