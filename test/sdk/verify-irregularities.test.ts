import { afterEach, expect, test, vi } from 'vitest';
import { blobOf } from '../../src/ledger/blob.ts';
import { canonicalBytes } from '../../src/ledger/json.ts';
import { parseEntry } from '../../src/ledger/stored.ts';
import { writing } from '../../src/service/search/writing.ts';
import { EntryWriter } from '../../src/service/write/entry-writer.ts';
import { lockHead } from '../../src/store/log.ts';
import { pText } from '../../src/wording.ts';
import { entryLines, exportOf, forge, verifyFiles } from '../support/exports.ts';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
afterEach(() => vi.useRealTimers());

const LIE = 'The candidate wins beyond all doubt.';

async function projectWithTest(ledgerFormat) {
  const project = await server.project({ ledgerFormat });
  const { client, slug } = project;
  await client.submit(slug, noise(1, 24, 'model'));
  const [actual, benchmark, candidate] = noise(3, 60, 'forecasts').map(({ values }) => [...values]);
  const { result } = await client.recordTest(slug, 'diebold-mariano', {
    data: { actual, benchmark, candidate },
    actual: 'actual',
    benchmark: 'benchmark',
    candidate: 'candidate',
  });
  const files = await exportOf(client, slug);
  const forged = (change) => forge(files, server.ledger.identity.signerFor(slug), change);
  return { ...project, result, files, forged };
}

const FAULTS = {
  time(entries) {
    entries[2].time = new Date(Date.parse(entries[1].time) - 1).toISOString();
  },
  conclusion(entries, files) {
    const stored = JSON.parse(files.get(`blobs/${entries[2].result}`));
    const { sha256, bytes } = blobOf(canonicalBytes({ ...stored, conclusion: LIE }));
    files.set(`blobs/${sha256}`, bytes);
    Object.assign(entries[2], { result: sha256, conclusion: LIE });
  },
};

test.each([
  ['time', /before its predecessor/],
  ['conclusion', /stored conclusion is not/],
])('a false %s is refused in format 2, and reported in format 1', async (kind, words) => {
  const message = expect.stringMatching(words);
  const second = await projectWithTest(2);
  await expect(verifyFiles(second.forged(FAULTS[kind]))).rejects.toMatchObject({ index: 2, message });

  const first = await projectWithTest(1);
  expect(await verifyFiles(first.files)).not.toHaveProperty('irregularities');
  const audit = await verifyFiles(first.forged(FAULTS[kind]));
  expect(audit.irregularities).toEqual([{ entry: 2, kind, message }]);
  expect(JSON.stringify(audit)).not.toContain(LIE);
});

test('times are compared as instants, and may be equal', async () => {
  const { forged } = await projectWithTest(2);
  const times = ['2020-01-01T00:00:00Z', '2020-01-01T00:00:00.000Z', '2020-01-01T00:00:00.5Z'];
  const files = forged((entries) => entries.map((entry, k) => Object.assign(entry, { time: times[k] })));
  expect((await verifyFiles(files)).size).toBe(3);
});

/** Appends as another process would: this one's caches learn nothing of it. */
function appendElsewhere({ slug, files }, change) {
  const entries = entryLines(files).map((line) => JSON.parse(line));
  const { format: _f, index: _i, time: _t, state: _s, ...action } = entries[2];
  const { ledger } = server;
  return ledger.db.transaction(async (tx) => {
    const handle = { ledger, slug, definition: entries[0].definition };
    const writer = await EntryWriter.from(tx, handle, writing, await lockHead(tx, slug));
    const add = async (fields = {}) =>
      parseEntry((await writer.addAll([{ action: { ...action, ...fields } }]))[0].entry);
    const outcome = await change(add);
    await writer.store();
    return outcome;
  });
}

test("an entry's page words a test from its figures, not from its stored sentence", async () => {
  const project = await projectWithTest(2);
  await appendElsewhere(project, (add) => add({ conclusion: LIE }));
  const headers = { cookie: `ledger_token=${project.token}` };
  const { text } = await server.call('GET', `/projects/${project.slug}/log/3`, { headers });
  const shown = text.replace(/<details>.*?<\/details>/gs, '');
  expect(shown).toContain(pText(project.result.pValue));
  expect(shown).toContain(`: ${project.result.statistic.toPrecision(3)}`);
  expect(shown).not.toContain(LIE);
});

test('a clock that is behind never dates an entry before the last: in a group, after another process, or later', async () => {
  const project = await projectWithTest(2);
  const { client, slug } = project;
  const ahead = new Date(Date.now() + 3_600_000);
  await appendElsewhere(project, async (add) => {
    vi.useFakeTimers({ toFake: ['Date'], now: ahead });
    await add();
    vi.useRealTimers();
    await add();
  });
  await client.submit(slug, noise(1, 24, 'after'));
  await client.submit(slug, noise(1, 24, 'later'));
  const files = await exportOf(client, slug);
  const times = entryLines(files).map((line) => JSON.parse(line).time);
  expect(times.slice(3)).toEqual(Array(4).fill(ahead.toISOString()));
  expect((await verifyFiles(files)).size).toBe(7);
});
