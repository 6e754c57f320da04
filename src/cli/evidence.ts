import type { Trust } from '../../sdk/checkpoint-tracker.ts';
import { InputError } from '../errors.ts';
import { parseVerifierKey } from '../log/keys.ts';
import { type CheckedEvidence, checkEvidence, parseEvidence } from '../witness/evidence.ts';
import { count } from '../wording.ts';
import type { Flags } from './flags.ts';
import { print } from './output.ts';

function evidenceLines({ origin, proved, held, claim }: CheckedEvidence): string[] {
  if (proved)
    return [
      `Proved against ${origin}. ${claim}`,
      "This rests on the log's own signatures, and on nobody's word.",
    ];
  return [
    `NOT proof against ${origin}. This is the witness's word: ${claim}`,
    ...(held === null
      ? []
      : [
          `The signatures do show that the log once had ${count(held, 'entry')}, which an honest operator's export still extends.`,
          'To test that, run: reality-ledger verify EXPORT --key KEY --checkpoint THIS_FILE',
        ]),
  ];
}

export function verifyEvidence(text: string, { key, checkpoint }: Trust, flags: Flags): void {
  if (checkpoint) throw new InputError('--checkpoint goes with an export or --live, not with evidence');
  if (!key)
    throw new InputError(
      "anyone can make evidence against a key of their own: pass the log's key with --key",
    );
  print(flags, checkEvidence(parseEvidence(text), parseVerifierKey(key.trim())), evidenceLines);
}

/** The checkpoint that the witness had accepted, or else the only one that it saw. */
export function checkpointInEvidence(text: string): string {
  const { held, shown } = parseEvidence(text);
  return held ?? shown;
}
