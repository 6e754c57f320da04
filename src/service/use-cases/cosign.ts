import type { Cosigned } from '../../api/witnesses.ts';
import { InputError, VerificationError } from '../../errors.ts';
import { fromUtf8 } from '../../log/bytes.ts';
import { readCheckpoint } from '../../log/checkpoint.ts';
import { cosignaturesBy } from '../../log/cosignature.ts';
import { parseVerifierKey } from '../../log/keys.ts';
import { type Note, parseNote } from '../../log/note.ts';
import { databaseTime } from '../../store/clock.ts';
import { keepCosignature, selectWitnesses } from '../../store/witnesses.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { checkpointAt } from '../log/proofs.ts';

const MOST_SECONDS_AHEAD = 300;

async function checkpointIn(project: OpenProject, bytes: Uint8Array): Promise<{ note: Note; size: number }> {
  try {
    const text = fromUtf8(bytes);
    const [note, { size }] = [parseNote(text), readCheckpoint(text)];
    if (size < 1 || size > project.size || parseNote(await checkpointAt(project, size)).text !== note.text)
      throw new InputError(`the body is not this log's checkpoint of size ${size}`);
    return { note, size };
  } catch (error) {
    throw error instanceof VerificationError
      ? new InputError(`the body is not a signed checkpoint. ${error.message}`)
      : error;
  }
}

/** Anyone who may read the log may bring its cosignatures, since each vouches for itself. */
export async function acceptCosignatures(project: OpenProject, bytes: Uint8Array): Promise<Cosigned> {
  const { ledger, slug } = project;
  const { note, size } = await checkpointIn(project, bytes);
  const valid = (await selectWitnesses(ledger.db, slug)).flatMap(({ id, key, listed }) => {
    // Only a key's first line is checked, which bounds the work that a stranger can ask for.
    const [first] = listed ? cosignaturesBy(note, parseVerifierKey(key, 'witness')) : [];
    return first ? { project: slug, witness: id, size, ...first } : [];
  });
  if (valid.length === 0)
    throw new InputError(
      'the checkpoint has no valid cosignature by a witness that the project lists; an owner adds witnesses',
    );
  const now = Math.floor((await databaseTime(ledger.db)) / 1000);
  for (const { witness, time } of valid)
    if (time > now + MOST_SECONDS_AHEAD)
      throw new InputError(
        `the time of the witness ${witness} is ${time - now} seconds ahead of the server's, above the limit of ${MOST_SECONDS_AHEAD}`,
      );
  // One at a time, so that a flood holds no more than one of the database's connections.
  await ledger.loads.run(`cosignatures ${slug}`, async () => {
    for (const cosignature of valid) await keepCosignature(ledger.db, cosignature);
  });
  return { size, cosignatures: valid.map(({ witness, time }) => ({ witness, time })) };
}
