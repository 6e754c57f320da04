import type { Consistency, Receipt } from '../../api/log.ts';
import { InputError } from '../../errors.ts';
import { fromUtf8, toBase64 } from '../../log/bytes.ts';
import { formatVerifierKey } from '../../log/keys.ts';
import { type ProofPlan, planConsistency, planInclusion } from '../../log/plan-proof.ts';
import type { NodeId, TreeNode } from '../../log/tree.ts';
import { getEntry, getNodes } from '../../store/log.ts';
import type { LogHandle, OpenProject } from '../auth/open-project.ts';
import { Shelf } from '../cache.ts';
import { requireEntry, sizeAsked } from './entries.ts';

const treeNodes = new Shelf<Uint8Array>('log', (hash) => hash.length);

const keyOf = (slug: string, { level, index }: NodeId) => `${slug}/${level}/${index}`;

/** For nodes that are committed. Writers keep asking for proofs about the newest ones. */
export function rememberNodes({ ledger, slug }: LogHandle, nodes: readonly TreeNode[]): void {
  for (const node of nodes) treeNodes.set(ledger, keyOf(slug, node), node.hash);
}

async function prove({ ledger, slug }: LogHandle, plan: ProofPlan): Promise<string[]> {
  const cached = plan.nodes.flatMap((id) => treeNodes.peek(ledger, keyOf(slug, id)) ?? []);
  return plan
    .assemble(cached.length === plan.nodes.length ? cached : await getNodes(ledger.db, slug, plan.nodes))
    .map(toBase64);
}

/** For sizes that are known to be in the log. */
export function proveConsistency(log: LogHandle, from: number, to: number): Promise<string[]> {
  return prove(log, planConsistency(from, to));
}

export async function checkpointAt({ ledger, slug }: OpenProject, size: number): Promise<string> {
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
    proof: await proveConsistency(project, from, to),
    checkpoint: await checkpointAt(project, to),
  };
}

export function readKey({ ledger, slug }: OpenProject): string {
  return formatVerifierKey(ledger.identity.signerFor(slug).key);
}
