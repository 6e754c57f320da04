import type { PanelFileOptions, Validation } from '../../src/api/search/contributions.ts';
import type { Appended, State } from '../../src/api/search/state.ts';
import { advised } from '../../src/errors.ts';
import { PACKED_BATCH, packBatch } from '../../src/exchange/search/packed-batch.ts';
import { digestOf } from '../../src/ledger/blob.ts';
import { canonicalBytes } from '../../src/ledger/json.ts';
import { searchPart } from '../../src/ledger/search/definition.ts';
import type { Adaptivity, Chunk, Disclosure, EntryOf } from '../../src/ledger/search/entries.ts';
import type { Batch } from '../../src/ledger/search/series/batch.ts';
import { searchPeriodsOf, seriesOf } from '../../src/ledger/search/series/batch.ts';
import { labelBlobs } from '../../src/ledger/search/series/disclosure.ts';
import { FillCount } from '../../src/ledger/search/series/filling.ts';
import { bytesPerSeries, type Layout, packSeries } from '../../src/ledger/search/series/series-bytes.ts';
import { distinct, noticesOf, type Warned, warned } from '../../src/notices.ts';
import { readFileModels } from '../../src/requests/search/file-models.ts';
import { type Adjustments, adjustmentsSchema } from '../../src/tables/adjustments.ts';
import type { ReadOptions } from '../../src/tables/options.ts';
import type { Reading } from '../../src/tables/reading.ts';
import type { Checked, Session } from '../session.ts';
import { projectPath } from '../transport.ts';
import { type BatchOptions, batchesFor, type Models, type Placed, senderOf } from './batches.ts';

export interface Written extends Appended, Checked {}

export interface Progress {
  /** Models that the ledger has recorded so far. */
  models: number;
  /** Known when the models came as a list. */
  total?: number;
  latest: Written;
}

export interface SubmitOptions extends BatchOptions {
  note?: string;
  /** `adaptive` if any model was chosen in the light of earlier scores, as by an optimizer or an ensemble. */
  search?: Adaptivity;
  /**
   * Batches are recognised by their content, so making the same submission again adds nothing twice
   * and resumes one that broke off. Give a new key to add the same models again on purpose.
   */
  idempotencyKey?: string;
  onProgress?(progress: Progress): void;
}

/** The reply to a submission's last contribution, with the present state and the warnings of all of them. */
export interface Submission extends Written {
  models: number;
  /** One reply for each batch. */
  contributions: Written[];
  state: State;
  reading?: Reading;
}

/**
 * Returns a check that an entry discloses this batch, with the packing done in advance.
 * Held periods are salted by the server, so they can be checked only in an export after the closing.
 */
export function disclosureCheck(layout: Layout, batch: Batch): (disclosure: Disclosure) => boolean {
  const packed = packSeries(layout, seriesOf(searchPeriodsOf(layout, batch)));
  const size = bytesPerSeries(searchPart(layout));
  const { names, params } = labelBlobs(batch);
  return (disclosure) => {
    let next = 0;
    const isNext = ({ models, sha256 }: Chunk) => {
      next += models * size;
      return sha256 === digestOf(packed.subarray(next - models * size, next));
    };
    return (
      disclosure.series.every(isNext) &&
      next === packed.length &&
      disclosure.names === names.sha256 &&
      disclosure.params === params?.sha256
    );
  };
}

/** Making a batch holds the thread, so a request needs this long first to get on its way. */
const HEAD_START_MS = 100;

/** Waits for a request to end, however it does, but no longer than its head start. */
function headStart(request: Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, HEAD_START_MS);
    const end = () => {
      clearTimeout(timer);
      resolve();
    };
    request.then(end, end);
  });
}

/** The key of one batch of a submission. */
function batchKey(body: Uint8Array, idempotencyKey: string | undefined, number: number): string {
  return idempotencyKey === undefined ? digestOf(body) : digestOf(canonicalBytes([idempotencyKey, number]));
}

/** A batch that is ready to send. */
export interface Upload {
  models: number;
  bytes: Uint8Array;
  mediaType: string;
  isRecordedBy(entry: EntryOf<'contribution'>): boolean;
}

/** Sends batches in order, making the next while the last is on its way. */
export async function sendEach(
  session: Session,
  slug: string,
  uploads: AsyncIterable<Upload> | Iterable<Upload>,
  { search, idempotencyKey, onProgress }: SubmitOptions,
  total?: number,
): Promise<Submission> {
  const path = projectPath(slug, 'contributions');
  const contributions: Written[] = [];
  let models = 0;
  let number = 0;
  let sending: Promise<void> | undefined;
  try {
    for await (const upload of uploads) {
      const { bytes, mediaType, isRecordedBy } = upload;
      const request = { path, bytes, mediaType, idempotencyKey: batchKey(bytes, idempotencyKey, number++) };
      const matches = (entry: EntryOf<'contribution'>) => entry.search === search && isRecordedBy(entry);
      await sending;
      sending = session
        .append(slug, request, { kind: 'search', type: 'contribution', matches })
        .then((latest) => {
          contributions.push(latest);
          models += upload.models;
          onProgress?.({ models, total, latest });
        });
      // Its failure is raised by the next `await sending`.
      await headStart(sending);
    }
  } finally {
    await sending;
  }
  const last = contributions.reduce((latest, each) => (each.index > latest.index ? each : latest));
  return {
    ...last,
    // A replayed reply shows the state of its own day.
    state: last.replayed ? await session.state(slug, 'search') : last.state,
    replayed: contributions.every((each) => each.replayed),
    ...warned(distinct(contributions.flatMap(noticesOf))),
    models,
    contributions,
  };
}

export async function submit(
  session: Session,
  slug: string,
  models: Models,
  options: SubmitOptions & Placed,
): Promise<Submission> {
  const project = await session.project(slug, 'search');
  const { batches, total } = batchesFor(project, models, options);
  const { note, search, reduction } = options;
  const filled = new FillCount();
  async function* uploads(): AsyncGenerator<Upload> {
    for await (const batch of batches) {
      filled.add(batch);
      const bytes = packBatch(project, batch, { note, search, reduction });
      const discloses = disclosureCheck(project, batch);
      yield {
        models: batch.length,
        bytes,
        mediaType: PACKED_BATCH,
        isRecordedBy: ({ disclosed }) => disclosed !== undefined && discloses(disclosed),
      };
    }
  }
  const submission = await sendEach(session, slug, uploads(), options, total);
  return { ...submission, ...warned([...filled.notices(options), ...submission.notices]) };
}

export async function validate(
  session: Session,
  slug: string,
  models: Models,
  options: BatchOptions & Placed,
): Promise<Validation> {
  const project = await session.project(slug, 'search');
  const { n, periods } = project;
  const matchedBy = periods && options.periods ? 'period' : 'order';
  const all: Validation = { models: 0, names: [], rows: n, matchedBy, ...warned([]) };
  const filled = new FillCount();
  for await (const batch of batchesFor(project, models, options).batches) {
    filled.add(batch);
    const path = projectPath(slug, 'validation');
    const part = await session.http.json<Validation>({
      method: 'POST',
      path,
      bytes: packBatch(project, batch, { reduction: options.reduction }),
      mediaType: PACKED_BATCH,
    });
    all.models += part.models;
    all.names = [...all.names, ...part.names].slice(0, 100);
    Object.assign(all, warned([...all.notices, ...noticesOf(part)]));
  }
  return { ...all, ...warned([...filled.notices(options), ...all.notices]) };
}

/** How to read a table file. Its name helps to tell the format. */
export interface FileOptions extends Adjustments, PanelFileOptions {
  read?: ReadOptions;
  fileName?: string;
}

/** Submits or validates the columns of a table file. */
export async function withFile<Reply extends Warned>(
  send: (session: Session, slug: string, models: Models, options: SubmitOptions & Placed) => Promise<Reply>,
  session: Session,
  { slug, file }: { slug: string; file: Uint8Array },
  { read, ...options }: SubmitOptions & FileOptions,
): Promise<Reply & { reading: Reading }> {
  const project = await session.project(slug, 'search');
  const { models, reading, notices, ...rows } = await readFileModels(file, { ...options, ...read }, project);
  const unadjusted = Object.fromEntries(
    Object.entries(options).filter(([name]) => !(name in adjustmentsSchema.shape)),
  );
  const reply = await advised(senderOf({ ...options, ...rows, read }), () =>
    send(session, slug, models, { ...unadjusted, ...rows }),
  );
  return { ...reply, reading, ...warned([...notices, ...reply.notices]) };
}
