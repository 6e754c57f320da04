import { findLikelyMistakes } from '../../src/analysis/likely-mistakes.ts';
import type { Project } from '../../src/api/search/projects.ts';
import type { SealedSummary } from '../../src/api/search/sealed.ts';
import { advised, InputError } from '../../src/errors.ts';
import type { Secret } from '../../src/exchange/search/secret.ts';
import { fromSentSummary, sealedFor, toSentSummary } from '../../src/exchange/search/sent-summary.ts';
import { formatOf } from '../../src/ledger/formats.ts';
import { canonicalJson } from '../../src/ledger/json.ts';
import type { Definition } from '../../src/ledger/search/definition.ts';
import { countModels } from '../../src/ledger/search/entries.ts';
import { holdBack, newSalt } from '../../src/ledger/search/holdout/held.ts';
import { redrawResamples } from '../../src/ledger/search/project-data.ts';
import type { Batch } from '../../src/ledger/search/series/batch.ts';
import { searchPeriodsOf, seriesOf } from '../../src/ledger/search/series/batch.ts';
import { commitmentTo, fingerprint } from '../../src/ledger/search/series/commitment.ts';
import { FillCount } from '../../src/ledger/search/series/filling.ts';
import { type Warned, warned } from '../../src/notices.ts';
import { Outliner } from '../../src/stats/snooping/outline.ts';
import { createScorer } from '../../src/stats/snooping/scoring/scorer.ts';
import type { Measure } from '../../src/stats/snooping/study/measures.ts';
import { mergeSummaries } from '../../src/stats/snooping/summary.ts';
import {
  type BatchOptions,
  batchesFor,
  destinationOf,
  type Models,
  type Placed,
  type Scoring,
  senderOf,
} from './batches.ts';

export interface Sealed extends Warned {
  /** One for each batch. These may be sent; the secret may not. */
  summaries: SealedSummary[];
  secret: Secret;
}

export interface SealOptions extends BatchOptions {
  /** From an earlier try at sealing the same models: its salts are used again, so the summaries come out the same. */
  secret?: Secret;
}

const otherModels = () =>
  new InputError('the secret belongs to other models; keep it, and use a new one for these');

function commit(
  definition: Definition,
  batch: Batch,
  earlier: Secret | undefined,
  number: number,
): Secret['parts'][number] {
  const models = batch.map((model) => fingerprint(definition, model));
  const salt = earlier?.parts[number]?.salt ?? newSalt();
  const heldSalt = definition.holdout ? (earlier?.parts[number]?.heldSalt ?? newSalt()) : undefined;
  const held = heldSalt && holdBack(definition, batch, heldSalt)?.sha256;
  const commitment = commitmentTo(definition, { models, salt, held });
  if (earlier && earlier.parts[number]?.commitment !== commitment) {
    throw otherModels();
  }
  return { commitment, salt, ...(heldSalt && { heldSalt }), models };
}

/** Scores models on this machine. It needs only the project as `getProject` gave it, and makes no request. */
export function sealModels(
  project: Project,
  models: Models,
  options: SealOptions & Placed & Scoring = {},
): Promise<Sealed> {
  return advised(senderOf(options), () => seal(project, models, options));
}

async function seal(
  project: Project,
  models: Models,
  options: SealOptions & Placed & Scoring,
): Promise<Sealed> {
  if (!project.allowSealed) throw new InputError('this project forbids sealed contributions');
  const { study } = destinationOf(project);
  const scorer = (options.scorer ?? createScorer)(study, redrawResamples(project));
  const outliner = new Outliner(study);

  const sealed: Sealed = { summaries: [], secret: { format: formatOf(project), parts: [] }, ...warned([]) };
  const filled = new FillCount();
  for await (const whole of batchesFor(project, models, options).batches) {
    filled.add(whole);
    const part = commit(project, whole, options.secret, sealed.summaries.length);
    const batch = searchPeriodsOf(project, whole);
    const sentSummaries = outliner
      .score(scorer, seriesOf(batch))
      .map(({ summary }, m) => [study.measures[m], toSentSummary(summary, summary.best.exceedances)]);
    sealed.secret.parts.push(part);
    if (!project.panel)
      Object.assign(
        sealed,
        warned([...sealed.notices, ...findLikelyMistakes(study, batch, { isContribution: true })]),
      );
    sealed.summaries.push({
      ...sealedFor(project),
      ...(options.reduction && { reduction: options.reduction }),
      parts: [{ models: batch.length, commitment: part.commitment }],
      summaries: Object.fromEntries(sentSummaries),
    });
  }
  if (options.secret && options.secret.parts.length > sealed.summaries.length) throw otherModels();
  return { ...sealed, ...warned([...filled.notices(options), ...sealed.notices]) };
}

export function modelsIn({ parts }: SealedSummary): number {
  return countModels(parts);
}

function mergeTwo(earlier: SealedSummary, later: SealedSummary): SealedSummary {
  for (const field of ['ledgerFormat', 'calibrated', 'resamples', 'data'] as const) {
    if (earlier[field] !== later[field])
      throw new InputError(`${field}: differs between the summaries, so they are for different projects`);
  }
  if (canonicalJson([earlier.reduction ?? null]) !== canonicalJson([later.reduction ?? null]))
    throw new InputError('reduction: differs between the summaries, so they are of different panels');
  if (later.parts.some((part) => earlier.parts.some((other) => other.commitment === part.commitment))) {
    throw new InputError('the same summary is given twice');
  }
  const sentSummaries = Object.entries(earlier.summaries).map(([measure, sent]) => {
    const other = later.summaries[measure as Measure];
    if (!other) throw new InputError(`measures: one of the summaries lacks ${measure}`);
    const B = sent.maxima.length;
    const merged = mergeSummaries(fromSentSummary(sent, B, measure), fromSentSummary(other, B, measure));
    return [measure, toSentSummary(merged, merged.best.exceedances)];
  });
  return {
    ...earlier,
    parts: [...earlier.parts, ...later.parts],
    summaries: Object.fromEntries(sentSummaries),
  };
}

/** Joins summaries from separate machines into one, which also shows less of each. */
export function mergeSealed(summaries: readonly SealedSummary[]): SealedSummary {
  if (summaries.length === 0) throw new InputError('there are no summaries to merge');
  return summaries.reduce(mergeTwo);
}
