import type { ForwardAppended } from '../../../api/forward/state.ts';
import { roundsKept } from '../../../ledger/forward/rules.ts';
import { requireTeam } from '../../auth/access.ts';
import { append } from '../../write/append.ts';
import type { Attempt } from '../../write/idempotency.ts';
import type { OpenForward } from '../project.ts';
import { type ForwardDraft, writing } from '../writing.ts';

/** `bytes` are the request's JSON, which may be long. */
export function schedule(
  project: OpenForward,
  { bytes }: { bytes: Uint8Array },
  attempt?: Attempt,
): Promise<ForwardAppended> {
  const team = requireTeam(project.caller);
  return append(project, { writing, needed: 'owner', attempt }, async (): Promise<ForwardDraft> => {
    const { blob, replace } = await project.ledger.workers.run('readSentSchedule', { bytes }, [bytes]);
    const action = { type: 'schedule', team, first: 0, replace, schedule: blob.sha256 } as const;
    return {
      action,
      draws: [blob],
      complete: (moment) => ({ ...action, first: roundsKept(moment, replace) }),
    };
  });
}
