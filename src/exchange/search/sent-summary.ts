import type { SealedSummary, SentSummaries, SentSummary } from '../../api/search/sealed.ts';
import { InputError } from '../../errors.ts';
import { type Blob, digestOf } from '../../ledger/blob.ts';
import { requireSameFormat, statedFormat } from '../../ledger/formats.ts';
import { canonicalBytes } from '../../ledger/json.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import type { StoredSummaries } from '../../ledger/search/entries.ts';
import { checkReduction } from '../../ledger/search/panel.ts';
import { storeSummary, withSpaBest } from '../../ledger/search/summaries/stored-summary.ts';
import type { Summary } from '../../stats/snooping/summary.ts';

/** Two projects may share resamples and differ in their data; this tells them apart. */
export function dataDigest({ input, data, cost, quantile, holdout }: Definition): string {
  return digestOf(canonicalBytes({ input, data, cost, quantile, holdout }));
}

/** What a sealed summary says of the project that it was scored for. */
export function sealedFor(definition: Definition): Omit<SealedSummary, 'parts' | 'summaries'> {
  const { calibrated, resamples } = definition;
  const ledgerFormat = statedFormat(definition);
  return { ...(ledgerFormat && { ledgerFormat, calibrated }), resamples, data: dataDigest(definition) };
}

export function toSentSummary(
  { models, flat, V, maxima, spa }: Omit<Summary, 'best'>,
  exceedances: number | null,
): SentSummary {
  const studentized = spa && {
    statistic: spa.statistic,
    lower: [...spa.lower],
    consistent: [...spa.consistent],
    upper: [...spa.upper],
  };
  return { models, flat, V, maxima: [...maxima], spa: studentized, best: { exceedances } };
}

export function fromSentSummary(
  { models, flat, V, maxima, spa, best }: SentSummary,
  B: number,
  place: string,
): Summary {
  const draws = (values: readonly unknown[], field: string): Float64Array => {
    if (values.length !== B)
      throw new InputError(`${place}.${field}: has ${values.length} values, but B = ${B}`);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new InputError(`${place}.${field}[${bad}]: must be a finite number`);
    // Adding 0 turns −0 into 0.
    return Float64Array.from(values as number[], (value) => value + 0);
  };
  return {
    models,
    flat,
    V,
    maxima: draws(maxima, 'maxima'),
    spa: spa && {
      statistic: spa.statistic,
      lower: draws(spa.lower, 'spa.lower'),
      consistent: draws(spa.consistent, 'spa.consistent'),
      upper: draws(spa.upper, 'spa.upper'),
    },
    best: { model: 0, exceedances: best.exceedances ?? 0 },
  };
}

/** Sent summaries as an entry records them. The fold looks for contradictions. */
export function storeSentSummaries(
  summaries: SentSummaries,
  definition: Definition,
): { models: number; summaries: StoredSummaries; draws: Blob[] } {
  const records = Object.entries(summaries).map(([measure, sent]) => ({
    measure,
    ...storeSummary(fromSentSummary(sent, definition.B, `summaries.${measure}`), {
      name: null,
      ...sent.best,
    }),
  }));
  return {
    models: records[0]?.stored.models ?? 0,
    summaries: Object.fromEntries(
      records.map(({ measure, stored }) => [measure, withSpaBest(definition, stored, null)]),
    ),
    draws: records.map(({ draws }) => draws),
  };
}

export function checkSealedFor(definition: Definition, sealed: SealedSummary): void {
  const { calibrated, resamples, data } = sealed;
  requireSameFormat(definition, sealed, 'the sealed summary');
  if (calibrated !== definition.calibrated) {
    throw new InputError(
      `sealed.calibrated: is ${calibrated ?? 'missing'}, but the project has ${definition.calibrated ?? 'no such setting'}`,
    );
  }
  if (resamples !== definition.resamples) {
    throw new InputError(
      `sealed.resamples: the summary is for other resamples than the project's, ${definition.resamples}`,
    );
  }
  checkReduction(definition, sealed.reduction, 'the sealed summary');
  if (data !== undefined && data !== dataDigest(definition)) {
    throw new InputError(
      "sealed.data: the summary was scored against another benchmark, target, rate, cost, quantile or holdout than the project's",
    );
  }
}
