import { afterEach, expect, test, vi } from 'vitest';
import { periodsNotEnded } from '../../src/tables/dates/future.ts';
import { run, useScratch } from '../support/command.ts';
import { days, noise } from '../support/models.ts';
import { unique, useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const scratch = useScratch();
afterEach(() => vi.useRealTimers());

// Each list has the periods that had ended, and then those that had not.
test.each([
  ['2024-05-15T09:59', '2024-05-14 2024-05-15', '2024-05-16'],
  ['2024-05-15T10:00', '2024-05-15 2024-05-16', '2024-05-17'],
  ['2024-05-15T00:00', '2024-04', '2024-05 2024-06'],
  ['2024-05-31T00:00', '2024-04 2024-05', '2024-06'],
  ['2024-05-15T00:00', '2023-Q4 2024-Q1', '2024-Q2'],
  ['2024-05-15T00:00', '2022 2023', '2024 2025'],
  ['2024-05-15T00:00', '2024-03-01 2024-04-01', '2024-05-01'],
  ['2024-05-15T00:00', '2023-10-01 2024-01-01', '2024-04-01'],
  ['2024-03-28T00:00', '2024-01-31 2024-02-29 2024-03-28', '2024-04-30'],
  ['2024-05-15T09:00', '2024-05-15T09:00:00Z', '2024-05-15T09:01:00Z'],
  ['2024-05-15T09:00', '2024-05-15T09:01:00 2024-05-15T23:00:00', '2024-05-15T23:00:01'],
  ['2024-05-15T09:00', '2199 2200 2201', ''],
  ['2024-05-15T09:00', 'week-1 week-2', ''],
])('at %s, %s had ended and %j had not', (time, past, future) => {
  const periods = `${past} ${future}`.trim().split(' ');
  expect(periodsNotEnded(periods, `${time}:00.000Z`).join(' ')).toBe(future);
});

async function verified({ client, slug, token }) {
  await client.submit(slug, noise(2));
  const folder = scratch(slug);
  await run(['export', slug, '--out', folder], { LEDGER_URL: server.url, LEDGER_TOKEN: token });
  return async () => (await run(['verify', folder])).stdout;
}

test('periods in the future are warned of at creation and import, and counted by the time in the log', async () => {
  const project = await server.project({ periods: [...days(21), '2190-01-01', '2190-01-02', '2190-01-03'] });
  const said = expect.stringMatching(
    /^3 of the 24 periods \(from 2190-01-01 on\) have not ended.*forward test/,
  );
  expect(project.created.warnings).toContainEqual(said);
  const verify = await verified(project);
  const file = await project.client.getShareFile(project.slug);
  expect((await project.client.importProject(file, { slug: unique('copy') })).warnings).toContainEqual(said);

  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2195-01-01') });
  expect(await verify()).toContain('3 periods still lay in the future when the project was created');
});

test("today's bar raises no warning, and verify claims only the arithmetic", async () => {
  const project = await server.project({ periods: [...days(23), new Date().toISOString().slice(0, 10)] });
  expect(project.created.notices.map(({ code }) => code)).not.toContain('future-periods');
  const text = await (await verified(project))();
  expect(text).toMatch(/Every summary was recomputed.*cannot show that the series/s);
  expect(text).not.toMatch(/Nothing rests|lay in the future/);
});
