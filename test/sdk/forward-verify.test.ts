import { beforeAll, describe, expect, test } from 'vitest';
import { InputError, VerificationError, verifyReceipt } from '../../sdk/index.ts';
import { blobOf } from '../../src/ledger/blob.ts';
import { canonicalBytes } from '../../src/ledger/json.ts';
import vectors from '../fixtures/vectors-3.json' with { type: 'json' };
import { entryLines, exportOf, forge, verifyFiles } from '../support/exports.ts';
import {
  controlClock,
  deadlineOf,
  periodOf,
  roundsFrom,
  START,
  useClockedServer,
} from '../support/forward.ts';
import { tellForwardStory } from '../support/forward-story.ts';

const server = useClockedServer();
let story;
let files;
let signer;

beforeAll(async () => {
  server.clock = await controlClock(server.ledger.db);
  story = await tellForwardStory(server);
  files = await exportOf(story.owner.client, story.slug);
  signer = server.ledger.identity.signerFor(story.slug);
});

const verify = (some, options = {}) => verifyFiles(some, { kind: 'forward', ...options });

test("an honest export gives the server's state, and says what it could not open", async () => {
  const audit = await verify(files, { key: story.created.key });
  expect(audit).toMatchObject({
    size: 18,
    closed: true,
    keyPinned: true,
    predictions: 6,
    unopened: 2,
    corrections: [{ entry: 13, periods: ['r1'], reason: 'A dividend was left out' }],
  });
  expect(audit.state).toEqual(await story.owner.client.forward(story.slug).state());
  expect(audit.state.asFirstPosted.evidence).not.toBe(audit.state.evidence);
});

test('every team gets the same export, without void or unscored predictions', async () => {
  // The clock is back at START by now, which must not shut a scored round again.
  const theirs = await exportOf(story.rival.client, story.slug);
  expect(theirs).toEqual(files);
  const absent = entryLines(files)
    .map((line) => JSON.parse(line))
    .filter(({ predictions = [] }) => predictions.some(({ values }) => !files.has(`blobs/${values}`)));
  expect(absent.map(({ index }) => index)).toEqual([7, 16]);
});

test('a program that expects a search is refused an export and a receipt', async () => {
  const { receipt, key } = story.created;
  await expect(verifyFiles(files)).rejects.toThrow('This export is of a forward test, not a search');
  expect(() => verifyReceipt(receipt, key)).toThrow('This receipt is of a forward test, not a search');
  expect(verifyReceipt(receipt, key, { kind: 'all' })).toMatchObject({ kind: 'forward', index: 0 });
});

test('a file that is missing or has a changed byte fails, whichever it is', async () => {
  for (const [path, bytes] of files) {
    const without = new Map(files);
    without.delete(path);
    await expect(verify(without)).rejects.toThrow(`${path} is missing`);
    const changed = Buffer.from(bytes);
    changed[changed.length >> 1] ^= 1;
    await expect(verify(without.set(path, changed))).rejects.toThrow(VerificationError);
  }
});

describe('a correctly signed log fails with', () => {
  const at = (ms) => new Date(ms).toISOString();
  function store(forged, bytes) {
    const { sha256 } = blobOf(bytes);
    forged.set(`blobs/${sha256}`, Buffer.from(bytes));
    return sha256;
  }
  /** Changes one number of the blob that `holder.values` names. Those of a prediction follow its salt. */
  function setValue(forged, holder, cell, value) {
    const bytes = Buffer.from(forged.get(`blobs/${holder.values}`));
    bytes.writeDoubleLE(value, 8 * cell + (holder.entrants ? 32 : 0));
    holder.values = store(forged, bytes);
  }
  function changeJson(forged, holder, field, change) {
    const value = JSON.parse(forged.get(`blobs/${holder[field]}`));
    change(value);
    holder[field] = store(forged, canonicalBytes(value));
  }
  /** Adds a changed copy of an entry at this index, with the time and state of the entry before. */
  function insert(entries, index, entry) {
    const { time, state } = entries[index - 1];
    entries.splice(index, 0, { ...structuredClone(entry), time, state });
    renumber(entries);
  }
  function renumber(entries) {
    for (const [index, entry] of entries.entries()) entry.index = index;
  }
  const STATE = /the state that it records is not the one that the entries give/;

  test.each([
    ['nothing, when nothing is changed', () => {}],
    ['nothing, for a prediction at the very deadline', (e) => (e[7].time = e[6].time = at(deadlineOf(0)))],
  ])('%s', async (_, change) => {
    expect((await verify(forge(files, signer, change))).size).toBe(18);
  });

  test.each([
    ['a prediction a millisecond late', (e) => (e[6].time = at(deadlineOf(0) + 1)), 6, /has passed/],
    ['a prediction after its outcome', (e) => insert(e, 10, e[6]), 10, /has passed/],
    [
      'a prediction after its outcome, dated back',
      (e) => {
        insert(e, 10, e[6]);
        e[10].time = at(START);
      },
      10,
      /before its predecessor's/,
    ],
    ['time running backwards', (e) => (e[3].time = at(START - 1)), 3, /before its predecessor's/],
    ['a time that is no time', (e) => (e[6].time = '2030-02-30T00:00:00.000Z'), 6, /time/],
    ["another team's prediction", (e) => (e[6].team = e[4].team), 6, /belongs to the team/],
    ['a prediction before its entrant', (e) => (e[4].predictions[0].entrants = ['late']), 4, /no entrant/],
    ['a fixed benchmark that is sent', (e) => (e[4].predictions[0].entrants = ['benchmark']), 4, /is fixed/],
    ['a prediction under another period', (e) => (e[4].predictions[0].period = 'r1'), 4, /not round 0/],
    ['a changed prediction', (e, f) => setValue(f, e[6].predictions[0], 0, 0.9), 9, STATE],
    ['a prediction left out', (e) => renumber(e.splice(6, 1) && e), 8, STATE],
    ['a superseded prediction put last', (e) => renumber(e.splice(5, 2, e[6], e[5]) && e), 9, STATE],
    ['two predictions exchanged', (e) => e[11].predictions[0].entrants.reverse(), 12, STATE],
    ['a prediction of the wrong length', (e) => e[11].predictions[0].entrants.pop(), 12, /wrong length/],
    ['too much leverage', (e, f) => setValue(f, e[6].predictions[0], 0, 10), 9, /sizes add up to 10/],
    [
      'a missing weight, even in a superseded prediction',
      (e, f) => setValue(f, e[5].predictions[0], 0, Number.NaN),
      9,
      /entry 5 .* cannot be missing/,
    ],
    [
      'an outcome at the very deadline',
      (e) => (e[12].time = at(deadlineOf(2))),
      12,
      /takes no outcome until/,
    ],
    ['a skipped outcome', (e) => (e[12].rounds = [2]), 12, /"r1" has none yet/],
    ['an outcome posted twice', (e) => insert(e, 10, e[9]), 10, /posted already/],
    ['an outcome of no round', (e) => (e[15].rounds = [6]), 15, /not in the schedule/],
    ['a changed outcome', (e, f) => setValue(f, e[9], 0, 0.05), 9, STATE],
    ['a changed risk-free rate', (e, f) => setValue(f, e[9], 2, -1), 9, /riskFree/],
    ['a return below −100%', (e, f) => setValue(f, e[9], 0, -2), 9, /loses more than everything/],
    ['an infinite return', (e, f) => setValue(f, e[9], 0, Infinity), 9, /beyond the limit/],
    ['a blanked return', (e, f) => setValue(f, e[13], 0, Number.NaN), 13, /cannot be missing/],
    ['a seat too many', (e) => insert(e, 11, { ...e[2], name: 'fourth' }), 11, /no seat is free:/],
    ['a seat too many for a team', (e) => (e[0].definition.teamSeats = 1), 10, /free for the team/],
    ['fewer seats than were counted', (e) => (e[0].definition.seats = 2), 9, STATE],
    ['a name taken twice', (e) => (e[10].name = 'bold'), 10, /already/],
    ['an entrant called benchmark', (e) => (e[10].name = 'benchmark'), 10, /reserved/],
    ['a cost that was not paid', (e) => (e[0].definition.cost = 0.002), 9, STATE],
    ['a benchmark that the server would refuse', (e) => (e[0].definition.benchmark = [9, 9]), 0, /add up/],
    ['a smaller p-value', (e) => (e[15].state.pValue = 0.01), 15, STATE],
    ['a smaller p-value at the closing', (e) => (e[17].state.pValue = 0.01), 17, STATE],
    [
      'wrong standings',
      (e, f) => changeJson(f, e[12].state, 'standings', ({ entrants }) => (entrants[0].total += 1e-9)),
      12,
      STATE,
    ],
    ['a correction that hides the first result', (e) => delete e[13].state.asFirstPosted, 13, STATE],
    ['the first result dropped later', (e) => delete e[15].state.asFirstPosted, 15, STATE],
    ['a correction that is not scored', (e) => (e[13].state = e[12].state), 13, STATE],
    ['a correction of another round', (e) => (e[13].rounds = [2]), 13, STATE],
    ['a correction of a round with no outcome', (e) => (e[13].rounds = [3]), 13, /none to correct/],
    ['a correction with no reason', (e) => (e[13].reason = ' '), 13, /reason/],
    ['a correction left out', (e) => renumber(e.splice(13, 1) && e), 13, STATE],
    ['a round dropped after its deadline', (e) => (e[8].first = 0), 8, /still open, and no others/],
    [
      'a deadline in the past',
      (e, f) => changeJson(f, e[8], 'schedule', (rounds) => (rounds[0].deadline = at(deadlineOf(0)))),
      8,
      /has passed/,
    ],
    [
      'deadlines out of order',
      (e, f) => changeJson(f, e[1], 'schedule', (rounds) => rounds.reverse()),
      1,
      /may not decrease/,
    ],
    ['an entry after the closing', (e) => insert(e, 18, { ...e[15], rounds: [4] }), 18, /is closed/],
    ['a second project', (e) => insert(e, 1, e[0]), 1, /has only one/],
    ['format 1, which tolerates entries dated back', (e) => (e[0].format = 1), 0, /./],
  ])('%s', async (_, change, index, message) => {
    await expect(verify(forge(files, signer, change))).rejects.toMatchObject({
      name: 'BadEntryError',
      index,
      message: expect.stringMatching(message),
    });
  });
});

describe("an auditor's own outcomes", () => {
  function against(outcomes, options = {}) {
    const rows = outcomes.map(({ period, values }) => [period, ...values].join());
    const file = Buffer.from(`period,stocks,bonds\n${rows.join('\n')}\n`);
    return verify(files, { outcomes: { file, fileName: 'own.csv', ...options } });
  }
  const tilted = (by) =>
    story.outcomes.with(2, { period: 'r2', values: story.outcomes[2].values.map((y, k) => y + k * by) });

  test('agree with the outcomes as corrected, and rounds that they lack are named', async () => {
    expect((await against(story.outcomes, { riskFree: 0.0001 })).outcomes).toMatchObject({
      covered: 4,
      notCovered: [],
      largestDifference: 0,
      warnings: [],
    });
    expect((await against(story.outcomes.slice(1))).outcomes).toMatchObject({
      covered: 3,
      notCovered: ['r0'],
      notices: [{ code: 'risk-free-not-compared' }],
    });
  });

  test('fail where they differ, unless a tolerance allows it', async () => {
    await expect(against(tilted(1e-6))).rejects.toThrow(/1 value.*"r2", series "bonds": entry 12 posted/);
    await expect(against(story.outcomes, { riskFree: 0.0002 })).rejects.toThrow('the risk-free rate');
    const { outcomes } = await against(tilted(1e-6), { tolerance: 1e-5 });
    expect(outcomes.largestDifference).toBeCloseTo(1e-6, 12);
  });

  test('are refused if they have no scored round', async () => {
    await expect(against([{ period: 'r5', values: [0.01, 0.02] }])).rejects.toThrow(InputError);
  });
});

test.each(Object.entries(vectors.forward))(
  'the known answer "%s" comes out of a server and the verifier, bit for bit',
  async (slug, known) => {
    const { client } = story.owner;
    await client.createForward({ slug, title: slug, ...known.project });
    const forward = client.forward(slug);
    await forward.schedule({ rounds: roundsFrom(0, known.rounds.length) });
    for (const name of known.entrants) await forward.enter({ name });
    for (const [round, { predictions, outcome, riskFree }] of known.rounds.entries()) {
      if (Object.keys(predictions).length > 0) await forward.predict({ predictions });
      await server.clock.pass(round);
      await forward.observe({ outcomes: [{ period: periodOf(round), values: outcome, riskFree }] });
    }
    const state = await forward.state();
    expect(state).toMatchObject(known.expect);
    expect((await verify(await exportOf(client, slug))).state).toEqual(state);
  },
);
