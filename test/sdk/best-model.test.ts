import { expect, test } from 'vitest';
import { exportOf, verifyFiles } from '../support/exports.ts';
import { useSharedServer } from '../support/server.ts';
import { sendSealed } from '../support/story.ts';
import { model, ZERO_BENCHMARK } from '../support/ties.ts';

// The best model has the largest v, and on a tie it is the earliest. The names of tied models are in neither
// alphabetical order nor its reverse, so that only their arrival can decide.

const server = useSharedServer();

test('within a batch, the largest v wins, and of equals the earliest', async () => {
  const { client, slug } = await server.project(ZERO_BENCHMARK);
  const { state } = await client.submit(slug, [
    model('weak', 4),
    model('m', 8, 3),
    model('z', 8, 1),
    model('far below', -40),
    model('a', 8, 9),
  ]);
  expect(state.best).toMatchObject({ name: 'm', value: 2, entry: 1 });
  const { items } = await client.listModels(slug);
  const tied = items.filter(({ value }) => value === 2);
  expect(tied).toHaveLength(3);
  expect(tied.filter(({ naivePValue }) => naivePValue === state.best.naivePValue)).toMatchObject([
    { name: 'm' },
  ]);
});

test('across contributions, a tie leaves the lead where it is, and a larger v takes it', async () => {
  const { client, slug, name: owner } = await server.project(ZERO_BENCHMARK);
  const other = await server.team();
  await client.setMember(slug, other.name, 'contributor');
  const { best } = (await client.submit(slug, [model('weak', 4), model('m', 8, 3)])).state;
  expect(best).toMatchObject({ name: 'm', team: owner, entry: 1, value: 2 });
  for (const equal of [model('a', 8, 1), model('z', 8, 9)])
    expect((await other.client.submit(slug, [equal])).state.best).toEqual(best);
  expect((await other.client.submit(slug, [model('strong', 9)])).state.best).toMatchObject({
    name: 'strong',
    team: other.name,
    entry: 4,
    value: 2.25,
  });
});

test('after a withdrawal, the earliest of the equals that remain leads', async () => {
  const { client, slug } = await server.project(ZERO_BENCHMARK);
  for (const each of [
    model('strong', 12),
    model('m', 8, 3),
    model('n', 8),
    model('z', 8, 9),
    model('a', 8, 5),
  ])
    await client.submit(slug, [each]);
  for (const [withdrawn, name, entry] of [
    [1, 'm', 2],
    [4, 'm', 2],
    [2, 'n', 3],
    [3, 'a', 5],
  ]) {
    const { state } = await client.withdraw(slug, withdrawn, 'A mistake');
    expect(state.best).toMatchObject({ name, entry, value: 2 });
    expect(state.includingWithdrawn.best).toMatchObject({ name: 'strong', entry: 1 });
  }
  expect((await verifyFiles(await exportOf(client, slug))).states[0].best).toMatchObject({ name: 'a' });
});

test('a revealed model ties from the place where it was sealed', async () => {
  const project = await server.project(ZERO_BENCHMARK);
  const { client, slug } = project;
  const sealed = [model('m', 8, 3)];
  const { secret } = await sendSealed(project, sealed);
  await client.submit(slug, [model('a', 8)]);
  // One stays sealed, so that the state goes on reporting the verified models apart.
  const { state: before } = await sendSealed(project, [model('weak', 4)]);
  expect([before.best.entry, before.verifiedOnly.best.entry]).toEqual([1, 2]);
  const { state } = await client.reveal(slug, 1, sealed, { secret });
  for (const { best } of [state, state.verifiedOnly]) expect(best).toMatchObject({ name: 'm', entry: 1 });
});
