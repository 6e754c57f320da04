import { expect } from 'vitest';
import { LedgerClient, verifyReceipt } from '../../sdk/index.ts';
import { readCheckpoint } from '../../src/log/checkpoint.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../../src/log/tree.ts';
import { entryLines, exportOf, verifyFiles } from '../support/exports.ts';
import { noise } from '../support/models.ts';
import { ADMIN } from '../support/server.ts';

/** `npm run faults` sets 50. */
export const KILLS = Number(process.env.KILLS ?? 2);
export const WITH_ADMIN = { env: { LEDGER_ADMIN_TOKEN: ADMIN } };
export const N = 500;

export async function newProject(url, slug = 'faults') {
  const { token } = await new LedgerClient({ url, token: ADMIN }).createTeam(slug);
  const client = new LedgerClient({ url, token });
  const { key, receipt } = await client.createProject({
    slug,
    title: 'Faults',
    input: 'performance',
    T: N,
    B: 100,
  });
  return { url, slug, token, key, client, receipts: [receipt] };
}

/** Four clients that submit until told to stop, retrying through whatever happens. Every eighth batch is large enough to be staged. */
export function startLoad({ url, slug, token, receipts }, options = {}) {
  let running = true;
  let serial = 0;
  const clients = Array.from({ length: 4 }, async () => {
    const client = new LedgerClient({ url, token, retries: 40, ...options });
    while (running && serial < 20_000) {
      serial++;
      receipts.push((await client.submit(slug, noise(serial % 8 ? 1 : 70, N, serial))).receipt);
    }
  });
  const finished = Promise.all(clients);
  return {
    /** Waits until more receipts have arrived. */
    async advance(by) {
      const goal = receipts.length + by;
      await Promise.race([
        finished,
        expect.poll(() => receipts.length, { timeout: 80_000, interval: 3 }).toBeGreaterThanOrEqual(goal),
      ]);
    },
    stop() {
      running = false;
      return finished;
    },
  };
}

/** Every receipt still holds, each submission stands exactly once with no gap, and the export verifies. */
export async function expectIntact({ url, slug, key, receipts }) {
  const client = new LedgerClient({ url, token: '', trust: { [slug]: { key } } });
  const files = await exportOf(client, slug);
  const lines = entryLines(files);
  const inOrder = receipts.toSorted((a, b) => a.index - b.index);
  expect(inOrder.map((receipt) => [verifyReceipt(receipt, key).index, receipt.entry])).toEqual(
    lines.map((line, index) => [index, line]),
  );
  expect((await verifyFiles(files, { key, checkpoint: inOrder.at(-1).checkpoint })).size).toBe(
    receipts.length,
  );
  let tree = EMPTY_TREE;
  for (const { entry, checkpoint } of inOrder) {
    tree = appendLeaf(tree, leafHash(Buffer.from(entry))).frontier;
    expect(readCheckpoint(checkpoint)).toMatchObject({ size: tree.size, root: rootHash(tree) });
  }
}
