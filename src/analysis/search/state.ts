import type { Headline, State, StateView } from '../../api/search/state.ts';
import type { Verdict } from '../../api/verdict.ts';
import { InputError } from '../../errors.ts';
import { type BlobSource, doublesOf } from '../../ledger/blob.ts';
import type { Versioned } from '../../ledger/formats.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { searchPart } from '../../ledger/search/definition.ts';
import type { Entry, LedgerState, Views } from '../../ledger/search/entries.ts';
import type { View } from '../../ledger/search/summaries/view.ts';
import { type Found, notice, warned } from '../../notices.ts';
import { bonferroni, monteCarloError, pValue } from '../../stats/snooping/p-values.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';
import { type Sampling, sampleWarnings, sharpeWarnings } from './cautions.ts';
import { describeHoldout } from './holdout/state.ts';
import { type MagnitudeSample, magnitudeOf } from './magnitude.ts';
import type { Background } from './verdict/background.ts';
import type { Diagnostics } from './verdict/diagnostics.ts';
import { verdictOf } from './verdict/index.ts';

type Bootstrap = Sampling & Pick<Definition, 'B' | 'headlineTest'> & Versioned;
type Settings = Bootstrap & Pick<Definition, 'measures'>;

export function chooseMeasure({ measures }: Pick<Definition, 'measures'>, asked?: Measure): Measure {
  if (asked && !measures.includes(asked)) {
    throw new InputError(`measure: the project has ${measures.join(' and ')}, not ${asked}`);
  }
  return asked ?? measures[0];
}

function viewsOf(state: LedgerState, measure: Measure): Views {
  const views = state.measures[measure];
  if (!views) throw new InputError(`the state has no measure ${measure}`);
  return views;
}

/** A second view applies when it covers other models than the counted ones. */
function otherViews(views: Views): ('includingWithdrawn' | 'verifiedOnly')[] {
  return (['includingWithdrawn', 'verifiedOnly'] as const).filter(
    (name) => views[name]?.models !== views.counted?.models,
  );
}

function warningsOf({ spaStatistic, flat, withdrawnElsewhere }: View, sampling: Sampling): Found {
  const studentized = spaStatistic !== null;
  return [
    withdrawnElsewhere &&
      notice(
        'withdrawn-at-source',
        `Imported evidence leaves out ${withdrawnElsewhere} models that were withdrawn at its source, so the p-value may be too small.`,
      ),
    ...sampleWarnings(sampling),
    !studentized &&
      notice(
        'not-studentized',
        'SPA is unavailable: a contribution came from a share file without studentized maxima.',
      ),
    studentized &&
      flat > 0 &&
      notice(
        'no-variation',
        `${flat} of the models ${flat === 1 ? 'has' : 'have'} no variation, and no part in the studentized figures.`,
      ),
  ];
}

type Figures = Omit<StateView, 'measure' | 'size'>;

const NO_MODELS: Figures = {
  models: 0,
  V: null,
  maxima: [],
  exceedances: null,
  pValue: null,
  monteCarloError: null,
  bonferroni: null,
  best: null,
  magnitude: null,
  spa: null,
  ...warned([]),
};

/** Several times faster than `Array.from`, which goes through an iterator. */
function listOf(values: Float64Array): number[] {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) list.push(values[i]);
  return list;
}

/** Turns a view's counts into p-values. */
export function describeView(
  view: View,
  draws: Uint8Array,
  settings: Bootstrap & Pick<MagnitudeSample, 'units' | 'adaptive' | 'finalists'> & { measure: Measure },
): Figures & { best: NonNullable<Figures['best']> } {
  const { n, B } = searchPart(settings);
  const { models, V, exceedances, spaStatistic, spaExceedances, best } = view;
  const p = pValue(exceedances, B);
  const naivePValue = best.exceedances === null ? null : pValue(best.exceedances, B);
  const maxima = listOf(doublesOf(draws).subarray(0, B));
  return {
    models,
    V,
    maxima,
    exceedances,
    pValue: p,
    monteCarloError: monteCarloError(p, B),
    bonferroni: naivePValue && bonferroni(models, naivePValue),
    best: {
      name: best.name,
      team: best.team,
      entry: best.entry,
      value: V,
      advantage: V / Math.sqrt(n),
      naivePValue,
    },
    magnitude: magnitudeOf({ V, maxima }, settings),
    spa:
      spaStatistic === null || spaExceedances === null
        ? null
        : {
            statistic: spaStatistic,
            lower: pValue(spaExceedances.lower, B),
            consistent: pValue(spaExceedances.consistent, B),
            upper: pValue(spaExceedances.upper, B),
            ...(view.spaBest && { best: view.spaBest }),
          },
    ...warned([...warningsOf(view, settings), ...sharpeWarnings(settings, settings.measure)]),
  };
}

/** The verdict of a stored state. `diagnostics` follows the order of the project's measures. */
export function verdictFor(
  settings: Settings,
  state: LedgerState,
  options: { measure?: Measure; diagnostics: readonly Diagnostics[]; background?: Background },
): Verdict {
  const measure = chooseMeasure(settings, options.measure);
  const diagnostics = options.diagnostics[settings.measures.indexOf(measure)];
  return verdictOf({
    settings,
    measure,
    views: viewsOf(state, measure),
    state,
    diagnostics,
    background: options.background,
  });
}

/** The state that an entry commits to, as the API shows it. */
export async function describeState(
  settings: Settings,
  entry: Pick<Entry, 'index' | 'state'>,
  options: {
    measure?: Measure;
    source: BlobSource;
    diagnostics: readonly Diagnostics[];
    background: Background;
  },
): Promise<State> {
  const measure = chooseMeasure(settings, options.measure);
  const views = viewsOf(entry.state, measure);
  const { counted, includingWithdrawn = counted } = entry.state.holdout?.measures[measure] ?? {};
  const describe = async (name: keyof Views): Promise<StateView> => {
    const view = views[name];
    const sample = {
      ...settings,
      units: options.background.units,
      measure,
      adaptive: entry.state.adaptive,
      finalists: name === 'includingWithdrawn' ? includingWithdrawn : counted,
    };
    return {
      measure,
      size: entry.index + 1,
      ...(view ? describeView(view, await options.source(view.draws), sample) : NO_MODELS),
    };
  };
  const holdout = describeHoldout(settings, entry.state, measure);
  const state: State = {
    ...(await describe('counted')),
    verdict: verdictFor(settings, entry.state, options),
    ...(holdout && { holdout }),
  };
  for (const name of otherViews(views)) state[name] = await describe(name);
  return state;
}

export function headlineOf(
  settings: Pick<Definition, 'B' | 'measures'>,
  state: LedgerState,
  asked?: Measure,
): Headline {
  const measure = chooseMeasure(settings, asked);
  const views = viewsOf(state, measure);
  const brief = (view: View | null) => ({
    models: view?.models ?? 0,
    pValue: view && pValue(view.exceedances, settings.B),
  });
  const headline: Headline = { measure, ...brief(views.counted) };
  for (const name of otherViews(views)) headline[name] = brief(views[name]);
  return headline;
}
