import { crossMoment, demeaned } from '../regression/long-run-variance.ts';
import { inGroups, type Scorer } from './scoring/scorer.ts';
import { eachModel, type Scores } from './scoring/scores.ts';
import { differenceOf } from './study/difference.ts';
import type { Performance, Series, Study } from './study/inputs.ts';
import { MEASURES } from './study/measures.ts';
import { performanceOf } from './study/performance.ts';
import { mergeSummaries, type Summary, summarize } from './summary.ts';

/** A model, by its position among those outlined, and the figure that it is ranked by. */
export interface Ranked {
  model: number;
  value: number;
  /** A leader's ω, by which a repeat is told from another model with the same v. */
  omega?: number;
}

/** What is kept of some models' scores on one measure. Like summaries, outlines merge. */
export interface Outline {
  summary: Summary;
  /** The best few by v, the earlier first on a tie. */
  leaders: Ranked[];
  /** The first with the largest t, if that is positive. */
  spaBest?: number;
  /** The two with the largest standard errors. */
  widest: Ranked[];
  /** The correlation of the best model's advantage from one period to the next. */
  autocorrelation: number;
  /** That of the best model's own performance, where the measure is a ratio; otherwise 0. */
  skewness: number;
}

/** The `count` largest, the earlier first on a tie. */
export function top<Item extends { value: number }>(items: readonly Item[], count: number): Item[] {
  return items.toSorted((a, b) => b.value - a.value).slice(0, count);
}

/** The `count` largest, passing over any that has the v and the ω of an earlier one. Those without an ω repeat none. */
export function topDistinct<Item extends Omit<Ranked, 'model'>>(
  items: readonly Item[],
  count: number,
): Item[] {
  const chosen: Item[] = [];
  for (const item of count > 0 ? top(items, Infinity) : []) {
    const { value, omega } = item;
    if (omega !== undefined && chosen.some((other) => other.value === value && other.omega === omega))
      continue;
    if (chosen.push(item) === count) break;
  }
  return chosen;
}

const ranked = (values: Iterable<number>) => Array.from(values, (value, model) => ({ model, value }));

/** Outlines one study's scores, keeping so many leaders. Its lists follow the order of the study's measures. */
export class Outliner {
  readonly #study: Study;
  readonly #leaders: number;
  readonly #differences: Performance[];
  readonly #ratios: (Performance | undefined)[];
  readonly #column: Float64Array;

  constructor(study: Study, leaders = 0) {
    this.#study = study;
    this.#leaders = leaders;
    this.#differences = study.measures.map((measure) => differenceOf(study, measure));
    this.#ratios = study.measures.map((measure) =>
      MEASURES[measure].kind === 'ratio' ? performanceOf(study, measure) : undefined,
    );
    this.#column = new Float64Array(study.benchmark.length);
  }

  outline(series: readonly Series[], scores: readonly Scores[]): Outline[] {
    return scores.map((each, m) => {
      const summary = summarize(each, this.#study.spaThreshold);
      const ofBest = (write: Performance | undefined, figure: (standardised: Float64Array) => number) => {
        if (!write) return 0;
        write(series[summary.best.model], this.#column);
        const x = demeaned(this.#column);
        const deviation = Math.sqrt(crossMoment(x, x, 0));
        for (let t = 0; t < x.length; t++) x[t] /= deviation;
        return deviation > 0 ? figure(x) : 0;
      };
      const models = Array.from(eachModel(each), ({ error, omega, studentized }) => ({
        error,
        omega,
        t: studentized?.t,
      }));
      const statistic = summary.spa?.statistic;
      const repeatsStand = this.#study.earlier?.repeatedFinalists;
      const leaders = ranked(each.v).map((leader) =>
        repeatsStand ? leader : { ...leader, omega: models[leader.model].omega },
      );
      return {
        summary,
        leaders: topDistinct(leaders, this.#leaders),
        spaBest: statistic ? models.findIndex(({ t }) => t === statistic) : undefined,
        widest: top(ranked(models.map(({ error }) => error)), 2),
        autocorrelation: ofBest(this.#differences[m], (u) => crossMoment(u, u, 1)),
        skewness: ofBest(this.#ratios[m], (u) => u.reduce((sum, x) => sum + x * x * x, 0) / u.length),
      };
    });
  }

  /** Scores one or more series in groups, so that memory does not grow with their number. */
  score(scorer: Scorer, series: readonly Series[]): Outline[] {
    let merged: Outline[] = [];
    for (const group of inGroups(series))
      merged = mergeOutlines(merged, this.outline(group, scorer.score(group)), this.#leaders);
    return merged;
  }
}

/** `earlier` may be empty. */
export function mergeOutlines(
  earlier: readonly Outline[],
  later: readonly Outline[],
  leaders = 0,
): Outline[] {
  return later.map((next, m) => {
    const first = earlier[m];
    if (!first) return next;
    const both = (list: 'leaders' | 'widest') => [
      ...first[list],
      ...next[list].map((each) => ({ ...each, model: first.summary.models + each.model })),
    ];
    const isSpaAhead = (next.summary.spa?.statistic ?? 0) > (first.summary.spa?.statistic ?? 0);
    return {
      ...(next.summary.V > first.summary.V ? next : first),
      summary: mergeSummaries(first.summary, next.summary),
      leaders: topDistinct(both('leaders'), leaders),
      spaBest: isSpaAhead ? first.summary.models + (next.spaBest ?? 0) : first.spaBest,
      widest: top(both('widest'), 2),
    };
  });
}
