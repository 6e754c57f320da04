import type { AnyResult } from '../../../analysis/registry.ts';
import { recordedWarnings } from '../../../analysis/search/cautions.ts';
import type { Appended } from '../../../api/search/state.ts';
import { InputError } from '../../../errors.ts';
import { formatOf, has } from '../../../ledger/formats.ts';
import type { EntryOf } from '../../../ledger/search/entries.ts';
import { requireOpen } from '../../../ledger/search/rules.ts';
import { splitWords } from '../../../ledger/search/test-result.ts';
import { parseEntry, parseRecord } from '../../../ledger/stored.ts';
import { warned } from '../../../notices.ts';
import { getBlob } from '../../../store/blobs.ts';
import { requireTeam } from '../../auth/access.ts';
import type { TestCall } from '../../reads/run-read.ts';
import { runRead } from '../../reads/run-read.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import type { SearchDraft } from '../draft.ts';
import { heldPeriodsOf } from '../holdout.ts';
import { runOnStored } from '../models/stored-tests.ts';
import type { OpenSearch } from '../project.ts';
import { writing } from '../writing.ts';

async function run(call: TestCall, project: OpenSearch): ReturnType<typeof runOnStored> {
  const { name, request } = call;
  const recordIn = formatOf(project.definition);
  const job = { name, recordIn, request, shut: await heldPeriodsOf(project) };
  const outcome = await runRead(call, 'recordUploadedTest', job, [request.bytes]);
  if ('result' in outcome) return outcome;
  if ((outcome.project ?? project.slug) !== project.slug)
    throw new InputError('project: a recorded test can use only a model of the project that records it');
  return runOnStored(call, project, outcome, recordIn);
}

/** Runs a test, and publishes its data, options and result in the project's log. The project's p-value does not change. */
export async function recordTest(
  call: TestCall,
  project: OpenSearch,
  attempt?: Attempt,
): Promise<Appended & { result: AnyResult }> {
  const { words, ...reply }: Appended & { words?: object } = await append(
    project,
    { writing, needed: 'contributor', attempt },
    async (): Promise<SearchDraft> => {
      requireOpen(project.state.closed, 'test');
      const { result, reading, recording, model } = await run(call, project);
      if (!recording) throw new Error('the worker recorded nothing');
      return {
        action: {
          type: 'test',
          team: requireTeam(project.caller),
          test: call.name,
          ...recording.record,
          model,
        },
        pieces: recording.pieces,
        // Words that the log does not keep are remembered with the request, so that a repeat gets them too.
        notes: {
          ...warned([
            ...result.notices,
            ...recordedWarnings({ ...recording.record, test: call.name }, project.definition),
          ]),
          reading,
          ...(!has(project.definition, 'conclusion') && { words: splitWords(result).words }),
        },
      };
    },
  );
  const entry = parseEntry<EntryOf<'test'>>(reply.receipt.entry);
  const stored = await getBlob(project.ledger.db, project.slug, entry.result);
  return { ...reply, result: { ...parseRecord<AnyResult>(stored, "the test's result"), ...words } };
}
