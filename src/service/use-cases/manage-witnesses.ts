import { type ListedWitness, WITNESS_LIMITS } from '../../api/witnesses.ts';
import { InputError, LimitError, Refusal, VerificationError } from '../../errors.ts';
import { equalBytes, toHex } from '../../log/bytes.ts';
import { parseVerifierKey, type VerifierKey } from '../../log/keys.ts';
import type { Sql } from '../../store/connect/index.ts';
import { listWitness, type StoredWitness, selectWitnesses, unlistWitness } from '../../store/witnesses.ts';
import { confirmRole } from '../auth/confirm.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { underLock } from '../write/commit.ts';
import { type Attempt, idempotently } from '../write/idempotency.ts';

const LONGEST_KEY = 300;

export function describeWitness({ id, key }: Pick<StoredWitness, 'id' | 'key'>): ListedWitness {
  return { id, name: key.slice(0, key.indexOf('+')), key };
}

/** A closed project takes these changes too, since they are not entries. */
function changeWitnesses(
  project: OpenProject,
  attempt: Attempt | undefined,
  change: (tx: Sql, known: StoredWitness[]) => Promise<ListedWitness>,
): Promise<ListedWitness> {
  return idempotently<ListedWitness>(project.ledger, attempt, (remember) =>
    underLock(project, async (tx) => {
      await confirmRole(tx, project.caller, project.slug, 'owner');
      return remember(tx, await change(tx, await selectWitnesses(tx, project.slug)));
    }),
  );
}

function witnessKeyIn({ ledger, slug }: OpenProject, text: string): VerifierKey {
  if (text.length > LONGEST_KEY) throw new InputError(`key: is longer than ${LONGEST_KEY} characters`);
  try {
    const key = parseVerifierKey(text, 'witness');
    if (equalBytes(key.publicKey, ledger.identity.signerFor(slug).key.publicKey))
      throw new InputError("key: it is the server's own, and a log cannot be its own witness");
    return key;
  } catch (error) {
    throw error instanceof VerificationError ? new InputError(`key: ${error.message}`) : error;
  }
}

export async function addWitness(
  project: OpenProject,
  key: string,
  attempt?: Attempt,
): Promise<ListedWitness> {
  const id = toHex(witnessKeyIn(project, key).id);
  return changeWitnesses(project, attempt, async (tx, known) => {
    const others = known.filter((witness) => witness.key !== key);
    if (others.some((witness) => witness.id === id))
      throw new Refusal('conflict', `key: another of the project's witnesses has the id ${id}`);
    if (others.filter(({ listed }) => listed).length >= WITNESS_LIMITS.listed)
      throw new LimitError(
        `the project lists ${WITNESS_LIMITS.listed} witnesses, which is the limit; remove one first`,
      );
    if (others.length >= WITNESS_LIMITS.kept)
      throw new LimitError(
        `the project keeps the cosignatures of ${WITNESS_LIMITS.kept} witnesses, which is the limit`,
      );
    await listWitness(tx, { project: project.slug, id, key });
    return describeWitness({ id, key });
  });
}

/** What it signed is kept. */
export function removeWitness(project: OpenProject, id: string, attempt?: Attempt): Promise<ListedWitness> {
  return changeWitnesses(project, attempt, async (tx, known) => {
    const witness = known.find((each) => each.id === id && each.listed);
    if (!witness) throw new Refusal('not-found', `the project lists no witness with the id ${id}`);
    await unlistWitness(tx, { project: project.slug, witness: id });
    return describeWitness(witness);
  });
}
