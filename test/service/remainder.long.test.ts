import { beforeAll, expect, test, vi } from 'vitest';
import { fold } from '../../src/ledger/search/fold.ts';
import { parseEntry } from '../../src/ledger/stored.ts';
import { smallBlobs } from '../../src/service/log/entries.ts';
import { earlierEntries } from '../../src/service/search/project.ts';
import { prepareRemainder, SEGMENT_ENTRIES } from '../../src/service/search/remainder.ts';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { useServer } from '../support/server.ts';
import { POSITION_PROJECT, positions, sendSealed } from '../support/story.ts';

const server = useServer();
const SIZE = 2 * SEGMENT_ENTRIES + 4;
let project;
let handle;
let secret;

let sent = 0;

/** Models repeat, so that the best is tied across segments. The note keeps a repeat from counting as a retry. */
function submitOne() {
  const models = positions(1, `model ${++sent % (SEGMENT_ENTRIES - 1)}`);
  return project.client.submit(project.slug, models, { note: `Number ${sent}` });
}

beforeAll(async () => {
  project = await server.project(POSITION_PROJECT);
  const { slug, created } = project;
  handle = { ledger: server.ledger, slug, definition: parseEntry(created.receipt.entry).definition };
  ({ secret } = await sendSealed(project, positions(30, 'revealed')));
  await sendSealed(project, positions(30, 'sealed'));
  let next = 3;
  const send = async () => {
    while (next++ < SIZE) await submitOne();
  };
  await Promise.all(Array.from({ length: 16 }, send));
}, 300_000);

async function queriesIn(work) {
  const select = vi.spyOn(server.ledger.db, 'select');
  await work();
  const count = select.mock.calls.length;
  select.mockRestore();
  return count;
}

test('a withdrawal makes a few queries for each segment, and none for a segment merged before', async () => {
  const uncached = vi.spyOn(smallBlobs, 'peek').mockReturnValue(undefined);
  const prepare = () => prepareRemainder(handle, { size: SIZE, without: 5 });
  const [cold, warm] = [await queriesIn(prepare), await queriesIn(prepare)];
  uncached.mockClear();
  await project.client.withdraw(project.slug, 5, 'Wrong');
  const blobsSought = uncached.mock.calls.length;
  uncached.mockRestore();
  expect([cold, warm]).toEqual([1 + 2 * Math.ceil(SIZE / SEGMENT_ENTRIES), 3]);
  expect(blobsSought).toBeLessThan(3 * SEGMENT_ENTRIES);
});

test.each([
  ['nothing', async () => {}],
  ['a contribution', () => project.client.submit(project.slug, positions(40, 'late'))],
  ['a reveal', () => project.client.reveal(project.slug, 1, positions(30, 'revealed'), { secret })],
  ['a withdrawal', () => project.client.withdraw(project.slug, 2, 'Wrong')],
])(
  'with %s between preparing and the lock, the state is that of merging one by one',
  async (_, meanwhile) => {
    const { db } = server.ledger;
    const before = parseEntry((await submitOne()).receipt.entry);
    const without = SEGMENT_ENTRIES + 1;
    const catchUp = await prepareRemainder(handle, { size: before.index + 1, without });
    const written = await meanwhile();
    const { index, state } = written ? parseEntry(written.receipt.entry) : before;
    const action = {
      type: 'withdrawal',
      team: 'a',
      contribution: without,
      reason: 'Wrong',
      index: index + 1,
    };
    const earlier = earlierEntries(handle, db, index + 1);
    const fast = await fold(state, action, { ...earlier, remainder: () => catchUp(db, index + 1) });
    expect(fast).toEqual(await fold(state, action, earlier));
  },
);

test('withdrawals that race each other and contributions leave a log that verifies', async () => {
  const { client, slug } = project;
  const edges = [SEGMENT_ENTRIES - 1, SEGMENT_ENTRIES, 2 * SEGMENT_ENTRIES, SIZE - 1];
  await Promise.all(edges.flatMap((index) => [client.withdraw(slug, index, 'Wrong'), submitOne()]));
  const { states } = await verifyFiles(await exportOf(client, slug));
  expect(states[0]).toEqual(await client.getState(slug));
}, 60_000);
