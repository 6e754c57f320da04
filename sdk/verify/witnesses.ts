import { z } from 'zod';
import { describeWitnessed } from '../../src/analysis/witnessed.ts';
import type { Witnessed } from '../../src/api/witnesses.ts';
import { InputError, VerificationError } from '../../src/errors.ts';
import type { Deadlines } from '../../src/ledger/deadlines.ts';
import { EXPORT_FILES } from '../../src/ledger/export-layout.ts';
import { conform } from '../../src/ledger/json.ts';
import { equalBytes, fromUtf8 } from '../../src/log/bytes.ts';
import { noteInFileLine } from '../../src/log/cosignature.ts';
import { parseVerifierKey, type VerifierKey } from '../../src/log/keys.ts';
import { checkCosignatures } from '../../src/log/sightings.ts';
import { count } from '../../src/wording.ts';
import { type ExportReader, readLines } from './files.ts';

export const witnessOptionsSchema = z.object({
  quorum: z
    .int()
    .min(1)
    .optional()
    .describe('How many of the witnesses must have seen an entry; all by default'),
  within: z
    .number()
    .min(0)
    .optional()
    .describe(
      'For a forward test: fail unless the witnesses saw each prediction and schedule at most so many seconds after its deadline',
    ),
});

export interface WitnessOptions extends z.infer<typeof witnessOptionsSchema> {
  /** The verifier keys of the witnesses that you trust. The server's own list never counts. */
  witnesses?: readonly string[];
  /** Cosigned checkpoints beside the export's, which the operator chose: those that a witness has kept itself. */
  cosignatures?: readonly string[];
}

/** An export may lack the file, or an operator leave it out, which never makes a log look better. */
async function* notesOf(read: ExportReader, more: readonly string[]): AsyncGenerator<string> {
  let number = 0;
  try {
    for await (const line of readLines(read, EXPORT_FILES.cosignatures))
      yield noteInFileLine(fromUtf8(line), `line ${++number} of ${EXPORT_FILES.cosignatures}`);
  } catch (error) {
    if (number > 0) throw error;
  }
  yield* more;
}

function keysIn(texts: readonly string[], logKey: string): VerifierKey[] {
  const keys = texts.map((text) => parseVerifierKey(text.trim(), 'witness'));
  const { publicKey } = parseVerifierKey(logKey);
  const own = keys.find((key) => equalBytes(key.publicKey, publicKey));
  if (own) throw new InputError(`the witness ${own.name} has the log's own key, and so vouches for nothing`);
  return keys;
}

/**
 * Checks the cosignatures at once, before the long replay. It gives the function that then judges the log of `size`
 * entries by them, or nothing if no witness was named.
 */
export async function checkWitnesses(
  read: ExportReader,
  log: { key: string; origin: string; leaves: readonly Uint8Array[] },
  options: WitnessOptions,
): Promise<((size: number, deadlines?: Deadlines) => Witnessed) | undefined> {
  const { witnesses: texts = [], cosignatures } = options;
  const { within, quorum: asked } = conform(witnessOptionsSchema, options);
  if (texts.length === 0) {
    const [stray] = Object.entries({ quorum: asked, within, cosignatures }).filter(
      ([, value]) => value !== undefined,
    );
    if (stray) throw new InputError(`${stray[0]}: needs the key of a witness`);
    return undefined;
  }
  const { witnesses, longest } = await checkCosignatures(
    notesOf(read, cosignatures ?? []),
    keysIn(texts, log.key),
    log,
  );
  const quorum = asked ?? witnesses.length;
  if (quorum > witnesses.length)
    throw new InputError(
      `quorum: is ${quorum}, and there ${witnesses.length === 1 ? 'is' : 'are'} only ${count(witnesses.length, 'distinct key')}`,
    );

  return (size, deadlines) => {
    if (within !== undefined && !deadlines) throw new InputError('within: only a forward test has deadlines');
    const witnessed = describeWitnessed({ witnesses, quorum, size, deadlines });
    if (longest > log.leaves.length)
      witnessed.text += ` A witness has seen ${count(longest, 'entry')} of this log, so the export is not all of it.`;
    if (witnessed.size === 0) throw new VerificationError(witnessed.text);
    if (within !== undefined && !((witnessed.lateness ?? Infinity) <= within))
      throw new VerificationError(
        `the log was not witnessed within ${count(within, 'second')} of its deadlines. ${witnessed.text}`,
      );
    return witnessed;
  };
}
