import type { Page } from '../../src/api/common.ts';
import type {
  CourseQuery,
  EntrantDetail,
  EntrantRow,
  ForwardCourse,
  RoundDetail,
  RoundRow,
  RoundsQuery,
} from '../../src/api/forward/details.ts';
import type { ForwardAppended } from '../../src/api/forward/state.ts';
import type { EntrantRequest, ScheduleRequest } from '../../src/api/forward/writes.ts';
import { digestOf } from '../../src/ledger/blob.ts';
import { scheduleBlob } from '../../src/ledger/forward/blobs.ts';
import { canonicalJson } from '../../src/ledger/json.ts';
import { utf8 } from '../../src/log/bytes.ts';
import { ProjectClient } from '../project.ts';
import type { Checked, Session } from '../session.ts';
import { projectPath } from '../transport.ts';
import {
  type ForwardUnchanged,
  type ForwardWritten,
  type OutcomeFile,
  type Outcomes,
  type PredictionFile,
  type Predictions,
  sendOutcomes,
  sendPredictions,
  type WriteOptions,
} from './send.ts';

type Reason = { reason: string };
type FileReply = ForwardWritten | ForwardUnchanged;

/** One forward test. Every write's receipt is checked, and so is that its entry holds what was sent. */
export class ForwardClient extends ProjectClient<'forward'> {
  readonly #target: { session: Session; slug: string };

  constructor(session: Session, slug: string) {
    super(session, slug, 'forward');
    this.#target = { session, slug };
  }

  /** A replayed reply shows the state of its own day. */
  async #withPresentState<Reply extends Checked>(writing: Promise<Reply>): Promise<Reply> {
    const reply = await writing;
    return reply.replayed ? { ...reply, state: await this.state() } : reply;
  }

  /** Appends rounds. For owners. */
  schedule(request: ScheduleRequest, options: WriteOptions = {}): Promise<ForwardAppended & Checked> {
    const { session, slug } = this.#target;
    const sent = () => request.rounds.map(({ period, deadline }) => ({ period: String(period), deadline }));
    return this.#withPresentState(
      session.append(
        slug,
        { path: projectPath(slug, 'schedule'), json: request, idempotencyKey: options.idempotencyKey },
        {
          kind: 'forward',
          type: 'schedule',
          matches: ({ replace, schedule }) =>
            replace === (request.replace ?? false) && schedule === scheduleBlob(sent()).sha256,
        },
      ),
    );
  }

  /** Takes a seat for good. Making the same request again takes no second one, and gives the first reply. */
  enter(request: EntrantRequest, options: WriteOptions = {}): Promise<ForwardAppended & Checked> {
    const { session, slug } = this.#target;
    const { idempotencyKey = digestOf(utf8(JSON.stringify(request))) } = options;
    return this.#withPresentState(
      session.append(
        slug,
        { path: projectPath(slug, 'entrants'), json: request, idempotencyKey },
        {
          kind: 'forward',
          type: 'entrant',
          matches: ({ name, params, note }) =>
            canonicalJson({ name, params, note }) === canonicalJson(request),
        },
      ),
    );
  }

  /** An entrant's last prediction for a round counts. What a file repeats, or has for other periods, is passed over. */
  predict(request: Predictions, options?: WriteOptions): Promise<ForwardWritten>;
  predict(request: Predictions | PredictionFile, options?: WriteOptions): Promise<FileReply>;
  predict(request: Predictions | PredictionFile, options?: WriteOptions): Promise<FileReply> {
    return this.#withPresentState(sendPredictions({ ...options, ...this.#target }, request));
  }

  /** Posts outcomes, which scores their rounds. For owners. A file may hold all history. */
  observe(request: Outcomes, options?: WriteOptions): Promise<ForwardWritten>;
  observe(request: Outcomes | OutcomeFile, options?: WriteOptions): Promise<FileReply>;
  observe(request: Outcomes | OutcomeFile, options?: WriteOptions): Promise<FileReply> {
    return this.#withPresentState(sendOutcomes({ ...options, ...this.#target }, 'outcome', request));
  }

  /** Replaces posted outcomes. The state then also shows the result on the outcomes as first posted. For owners. */
  correct(request: Outcomes & Reason, options?: WriteOptions): Promise<ForwardWritten>;
  correct(request: (Outcomes | OutcomeFile) & Reason, options?: WriteOptions): Promise<FileReply>;
  correct(request: (Outcomes | OutcomeFile) & Reason, options?: WriteOptions): Promise<FileReply> {
    return this.#withPresentState(sendOutcomes({ ...options, ...this.#target }, 'correction', request));
  }

  rounds(query?: Partial<RoundsQuery>): Promise<Page<RoundRow>> {
    return this.get(['rounds'], query);
  }

  /** Rounds count from 0. The query pages its predictions. */
  round(number: number, query?: Partial<RoundsQuery>): Promise<RoundDetail> {
    return this.get(['rounds', number], query);
  }

  entrants(query?: Partial<RoundsQuery>): Promise<Page<EntrantRow>> {
    return this.get(['entrants'], query);
  }

  /** The query pages its rounds. */
  entrant(name: string, query?: Partial<RoundsQuery>): Promise<EntrantDetail> {
    return this.get(['entrants', name], query);
  }

  /** Each entrant's total and evidence over time. */
  course(query?: Partial<CourseQuery>): Promise<ForwardCourse> {
    return this.get(['course'], query);
  }
}
