// What a witness saves when it will not sign. Only a fork can be proved to someone else: a checkpoint
// has no time, so nothing but the witness's word says that a smaller one was shown after a larger.

import { z } from 'zod';
import { NoticeError, VerificationError } from '../errors.ts';
import { conform, parseJson } from '../ledger/json.ts';
import { equalBytes } from '../log/bytes.ts';
import { type Checkpoint, openCheckpoint, readCheckpoint } from '../log/checkpoint.ts';
import { parseHash } from '../log/fields.ts';
import type { VerifierKey } from '../log/keys.ts';
import { rootAfter } from '../log/verify-proof.ts';
import { count } from '../wording.ts';

const FORMAT = 'reality-ledger/evidence/1';

/** `held` is a checkpoint that the witness had accepted, and `shown` is the one that it would not sign. */
const findingSchema = z.discriminatedUnion('finding', [
  z.object({
    finding: z.literal('fork'),
    held: z.string(),
    shown: z.string(),
    /** If `shown` is larger, the proof in it of the entry at `held`'s last index. It gives the root at that size. */
    inclusion: z.object({ leaf: z.string(), proof: z.array(z.string()) }).optional(),
  }),
  z.object({ finding: z.enum(['rollback', 'no-proof']), held: z.string(), shown: z.string() }),
  z.object({ finding: z.literal('other-key'), held: z.string().optional(), shown: z.string() }),
  z.object({
    finding: z.literal('refused'),
    held: z.string().optional(),
    shown: z.string(),
    /** What a C2SP witness answered, and the size at which it holds the log. */
    answer: z.object({ via: z.string(), status: z.int(), size: z.int().min(1) }),
  }),
]);
export type Finding = z.infer<typeof findingSchema>;

/** Where and when the witness saw it. None of this is signed. */
interface Circumstances {
  key: string;
  server: string;
  slug: string;
  time: string;
}

export function formatEvidence(finding: Finding, circumstances: Circumstances): string {
  return `${JSON.stringify({ format: FORMAT, ...circumstances, ...finding }, null, 2)}\n`;
}

export function isEvidence(text: string): boolean {
  return /^\s*\{/.test(text) && new RegExp(`"format":\\s*"${FORMAT}"`).test(text);
}

export function parseEvidence(text: string): Finding {
  return conform(findingSchema, parseJson(text, 'The evidence'), 'The evidence');
}

/** The witness's reason for signing nothing. */
export class Objection extends NoticeError {
  static override readonly code: string = 'not-cosigned';
  override name = 'Objection';
  readonly finding: Finding;

  constructor(finding: Finding) {
    super(describe(finding));
    this.finding = finding;
  }
}

function describe(found: Finding): string {
  const { size } = readCheckpoint(found.shown);
  const held = found.held ? readCheckpoint(found.held).size : 0;
  switch (found.finding) {
    case 'fork':
      return `The log has forked: its key signed two different histories of its first ${count(held, 'entry')}.`;
    case 'rollback':
      return `The server showed ${count(size, 'entry')} after it had shown ${held}, so it is stale or was rolled back.`;
    case 'no-proof':
      return `The server did not prove that its ${count(size, 'entry')} extend the ${held} that it had shown.`;
    case 'other-key':
      return "The server showed a checkpoint that the log's pinned key did not sign.";
    case 'refused':
      return found.answer.size > size
        ? `The witness at ${found.answer.via} holds ${found.answer.size} entries of this log, and the server showed only ${size}.`
        : `The witness at ${found.answer.via} holds another root at size ${found.answer.size} than the server showed.`;
  }
}

function isSignedByLog(note: string, key: VerifierKey): boolean {
  try {
    return Boolean(openCheckpoint(note, key));
  } catch {
    return false;
  }
}

function checkFork(found: Finding & { finding: 'fork' }, held: Checkpoint, shown: Checkpoint): void {
  let { root } = shown;
  if (shown.size !== held.size) {
    if (!found.inclusion)
      throw new VerificationError('Checkpoints of two sizes show no fork without a proof that joins them.');
    root = rootAfter({
      leaf: parseHash(found.inclusion.leaf, "The proof's leaf"),
      index: held.size - 1,
      proof: found.inclusion.proof.map((hash) => parseHash(hash, 'A hash of the proof')),
      head: shown,
    });
  }
  if (equalBytes(root, held.root))
    throw new VerificationError('The two checkpoints agree, so they show no fork.');
}

export interface CheckedEvidence {
  origin: string;
  finding: Finding['finding'];
  /** Whether the signatures alone show that the log misbehaved. */
  proved: boolean;
  /** The sizes that the log's key signed, or null for a checkpoint that is absent or not its own. */
  held: number | null;
  shown: number | null;
  /** What the witness says that it saw. */
  claim: string;
}

/** Throws unless the checkpoints are the log's and fit the finding. It takes nothing else in the file on trust. */
export function checkEvidence(found: Finding, key: VerifierKey): CheckedEvidence {
  const held = found.held === undefined ? undefined : openCheckpoint(found.held, key);
  const shown = found.finding === 'other-key' ? undefined : openCheckpoint(found.shown, key);
  if (!shown && isSignedByLog(found.shown, key))
    throw new VerificationError('The checkpoint that is said to have another key is signed by this one.');
  if (held && shown) {
    if (found.finding === 'fork') checkFork(found, held, shown);
    if (found.finding === 'rollback' && shown.size >= held.size)
      throw new VerificationError('The checkpoint that is said to be rolled back is not the smaller one.');
  }
  return {
    origin: key.name,
    finding: found.finding,
    proved: found.finding === 'fork',
    held: held?.size ?? null,
    shown: shown?.size ?? null,
    claim: describe(found),
  };
}
