import type { Consistency, Receipt } from '../api/log.ts';
import { fromUtf8, toBase64 } from '../log/bytes.ts';
import { formatVerifierKey } from '../log/keys.ts';
import { type ProofPlan, planConsistency, planInclusion } from '../log/proofs.ts';
import { InputError } from '../stats/errors.ts';
import { getEntry, getNodes } from '../store/log.ts';
import { type OpenProject, requireEntry, sizeAsked } from './access.ts';

async function prove({ ledger, slug }: OpenProject, plan: ProofPlan): Promise<string[]> {
  return plan.assemble(await getNodes(ledger.db, slug, plan.nodes)).map(toBase64);
}

async function checkpointAt({ ledger, slug }: OpenProject, size: number): Promise<string> {
  return (await getEntry(ledger.db, slug, size - 1)).checkpoint;
}

/** For an index and size that are known to be in the log. */
export async function issueReceipt(project: OpenProject, index: number, size: number): Promise<Receipt> {
  return {
    index,
    entry: fromUtf8((await getEntry(project.ledger.db, project.slug, index)).body),
    proof: await prove(project, planInclusion(index, size)),
    checkpoint: await checkpointAt(project, size),
  };
}

export function readReceipt(project: OpenProject, index: number, asked?: number): Promise<Receipt> {
  requireEntry(project, index);
  const size = sizeAsked(project, asked);
  if (index >= size) throw new InputError(`size: a log of ${size} entries does not hold entry ${index}`);
  return issueReceipt(project, index, size);
}

export function readCheckpoint(project: OpenProject, size?: number): Promise<string> {
  return checkpointAt(project, sizeAsked(project, size));
}

export async function readConsistency(
  project: OpenProject,
  sizes: { from: number; to?: number },
): Promise<Consistency> {
  const from = sizeAsked(project, sizes.from);
  const to = sizeAsked(project, sizes.to);
  if (from > to) throw new InputError(`from: ${from} is past to = ${to}`);
  return {
    from,
    to,
    proof: await prove(project, planConsistency(from, to)),
    checkpoint: await checkpointAt(project, to),
  };
}

export function readKey({ ledger, slug }: OpenProject): string {
  return formatVerifierKey(ledger.identity.signerFor(slug).key);
}
