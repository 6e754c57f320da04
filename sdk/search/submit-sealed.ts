import type { Project } from '../../src/api/search/projects.ts';
import type { SealedSummary } from '../../src/api/search/sealed.ts';
import { InputError } from '../../src/errors.ts';
import { PACKED_BATCH, packBatch } from '../../src/exchange/search/packed-batch.ts';
import { checkSecret, type Secret } from '../../src/exchange/search/secret.ts';
import { storeSentSummaries } from '../../src/exchange/search/sent-summary.ts';
import { digestOf } from '../../src/ledger/blob.ts';
import { canonicalBytes, canonicalJson } from '../../src/ledger/json.ts';
import type { Entry } from '../../src/ledger/search/entries.ts';
import { modelChecker } from '../../src/ledger/search/series/batch.ts';
import { fingerprint } from '../../src/ledger/search/series/commitment.ts';
import { FillCount } from '../../src/ledger/search/series/filling.ts';
import { type Notice, notice, noticesOf, warned } from '../../src/notices.ts';
import type { Series } from '../../src/stats/snooping/study/inputs.ts';
import { count } from '../../src/wording.ts';
import type { Session } from '../session.ts';
import { projectPath } from '../transport.ts';
import { type WarningOptions, warnOf } from '../warnings.ts';
import {
  asIterable,
  type BatchOptions,
  batchCapacity,
  destinationOf,
  type Models,
  type Placed,
  rowsFor,
} from './batches.ts';
import { mergeSealed, modelsIn, type SealOptions, sealModels } from './seal.ts';
import type { Written } from './submit.ts';
import { disclosureCheck, type Submission, type SubmitOptions, sendEach, type Upload } from './submit.ts';

/** Below this, most of the maxima may come from one model. */
const FEW_MODELS = 10;

export interface SendSealedOptions
  extends Pick<SubmitOptions, 'note' | 'search' | 'idempotencyKey' | 'onProgress'>,
    WarningOptions {}

export interface SubmitSealedOptions extends SealOptions, SendSealedOptions {
  /** Must store the secret for good. Nothing is sent until it returns. */
  saveSecret(secret: Secret): void | Promise<void>;
}

const revealable = (project: Project, models: number) =>
  models <= batchCapacity(project, Number.MAX_SAFE_INTEGER);

function risksOf(project: Project, summary: SealedSummary): Notice[] {
  const models = modelsIn(summary);
  if (!revealable(project, models))
    return [
      notice(
        'too-many-to-reveal',
        `${models} models are more than one reveal can carry; send the summaries apart if they may ever be revealed.`,
      ),
    ];
  if (models >= FEW_MODELS) return [];
  return [
    notice(
      'summary-leaks',
      `A summary of only ${count(models, 'model')} leaks: one model's maxima are ${project.B} linear equations in its series. Seal more models together.`,
    ),
  ];
}

export async function sendSealed(
  session: Session,
  slug: string,
  summaries: readonly SealedSummary[],
  options: SendSealedOptions,
  mistakes: Notice[] = [],
): Promise<Submission> {
  const project = await session.project(slug, 'search');
  const notices = [...mistakes, ...summaries.flatMap((summary) => risksOf(project, summary))];
  await warnOf(notices, options);
  function* uploads(): Generator<Upload> {
    for (const sealed of summaries) {
      const bytes = canonicalBytes({ sealed, note: options.note, search: options.search });
      const sent = canonicalJson([sealed.parts, storeSentSummaries(sealed.summaries, project).summaries]);
      yield {
        models: modelsIn(sealed),
        bytes,
        mediaType: 'application/json',
        isRecordedBy: (entry) => canonicalJson([entry.sealed?.parts, entry.summaries]) === sent,
      };
    }
  }
  const total = summaries.reduce((sum, summary) => sum + modelsIn(summary), 0);
  const submission = await sendEach(session, slug, uploads(), options, total);
  return { ...submission, ...warned([...notices, ...submission.notices]) };
}

export async function submitSealed(
  session: Session,
  slug: string,
  models: Models,
  options: SubmitSealedOptions & Placed,
): Promise<Submission> {
  const project = await session.project(slug, 'search');
  const { summaries, secret, notices } = await sealModels(project, models, options);
  await options.saveSecret(secret);
  // A few models left over would leak, so they join the batch before them.
  const [before, last] = summaries.slice(-2);
  if (last && modelsIn(last) < FEW_MODELS && revealable(project, modelsIn(before) + modelsIn(last))) {
    summaries.splice(-2, 2, mergeSealed([before, last]));
  }
  return sendSealed(session, slug, summaries, options, notices);
}

/** Models, with the periods of their rows. */
export type Source = { models: Models } & Omit<BatchOptions, 'batchSize'> & Placed;

export interface RevealOptions extends Omit<BatchOptions, 'batchSize'> {
  secret: Secret | readonly Secret[];
  /** Further models, whose rows may have periods of their own. */
  others?: readonly Source[];
}

/** Picks the sealed models out of the sources, whatever else they hold and in whatever order. */
export async function reveal(
  session: Session,
  { slug, entry }: { slug: string; entry: Entry },
  models: Models,
  options: RevealOptions,
): Promise<Written> {
  const { index } = entry;
  if (entry.type !== 'contribution' || !entry.sealed)
    throw new InputError(`entry ${index} is not a sealed contribution`);
  const sources: Source[] = [{ ...options, models }, ...(options.others ?? [])];
  const project = await session.project(slug, 'search');
  const known = [options.secret].flat().flatMap((secret) => checkSecret(secret, 'the secret').parts);
  const opened = entry.sealed.parts.map(({ commitment }) => {
    const part = known.find((each) => each.commitment === commitment);
    if (!part) throw new InputError(`no secret given opens commitment ${commitment} of entry ${index}`);
    return part;
  });
  const wanted = opened.flatMap((part) => part.models);
  const names = new Set(wanted.map(([name]) => name));
  const found = new Map<string, Series>();
  const seen = new Set<string>();
  const filled = new FillCount();
  for (const source of sources) {
    const check = modelChecker(destinationOf(project), { ...rowsFor(source, project), mayRepeatNames: true });
    for await (const { name, values } of asIterable(source.models)) {
      if (!names.has(name)) continue;
      const model = check({ name, values });
      found.set(fingerprint(project, model).join(), model.series);
      seen.add(name);
      filled.add([model]);
    }
  }
  // The secret keeps the parameters, so the sources need not.
  const batch = wanted.map(([name, digest, params = null]) => {
    const series = found.get([name, digest].join());
    if (series) return { name, series, params };
    throw new InputError(
      `model ${JSON.stringify(name)} ${seen.has(name) ? 'has other values than were sealed' : 'was sealed, but is not given'}`,
    );
  });
  const bytes = packBatch(project, batch, {
    salts: opened.map((part) => part.salt),
    heldSalts: project.holdout ? opened.flatMap((part) => part.heldSalt ?? []) : undefined,
  });
  const reply = await session.append(
    slug,
    {
      path: projectPath(slug, 'contributions', index, 'reveal'),
      bytes,
      mediaType: PACKED_BATCH,
      idempotencyKey: digestOf(bytes),
    },
    {
      kind: 'search',
      type: 'reveal',
      matches: (entry) => entry.contribution === index && disclosureCheck(project, batch)(entry.disclosed),
    },
  );
  return { ...reply, ...warned([...filled.notices(options), ...noticesOf(reply)]) };
}
