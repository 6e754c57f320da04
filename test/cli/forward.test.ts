import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { run, useScratch } from '../support/command.ts';
import { createForward, START, useClockedServer } from '../support/forward.ts';
import { unique } from '../support/server.ts';
import { HAS_TERMINAL, runOnTerminal } from '../support/terminal.ts';

// The embedded database sets its timers by this process's Date. If that goes back by over 24 days they overflow, and fire
// without end. So it is false for as long as the server runs, and no test moves it that far.
beforeAll(() => void vi.useFakeTimers({ toFake: ['Date'], now: START }));
afterAll(() => void vi.useRealTimers());
beforeEach(() => void vi.setSystemTime(START));

const server = useClockedServer();
const scratch = useScratch();
const TRADER = 'examples/forward/trader';

async function setTime(time) {
  vi.setSystemTime(new Date(time));
  await server.clock.set(Date.parse(time));
}

const csv = (...lines) => scratch(`${unique('table')}.csv`, `${lines.join('\n')}\n`);
const envOf = ({ token }) => ({ LEDGER_URL: server.url, LEDGER_TOKEN: token });

/** Runs a line as a team. Its words are parted by spaces. */
function shellOf(team) {
  const cli = (line) => run(line.split(' '), envOf(team));
  return {
    async ok(line) {
      const { status, stdout, stderr } = await cli(line);
      expect(status, stderr).toBe(0);
      return stderr + stdout;
    },
    async json(line) {
      const { status, stdout, stderr } = await cli(`${line} --json`);
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    },
    async refused(line) {
      const { status, stdout, stderr } = await cli(line);
      expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
      return stderr;
    },
  };
}

async function forward(settings = {}) {
  const project = await createForward(server, settings);
  return { ...project, ...shellOf(project), size: async () => (await project.state()).size };
}

describe('create', () => {
  test('proposes from a history, says how and how many rounds, and may be run again', async () => {
    const { ok, json, refused } = shellOf(await server.team());
    const slug = unique('mix');
    const line = `forward create ${slug} ${TRADER}/history.csv --levels --input weight --benchmark 0`;
    expect(await ok(`${line} --dry-run`)).toMatch(
      /The reach is 0\.074: .*8 standard deviations.*Sharpe ratio of 1 needs about [\d,]+ rounds in an open-ended test, and about [\d,]+ rounds in a planned one/s,
    );
    expect(await refused(`status ${slug}`)).toContain('there is no project');
    const settings = { kind: 'forward', series: ['stocks', 'bonds'], measure: 'mean', reach: 0.074, size: 1 };
    expect(await json(line)).toMatchObject({ ...settings, index: 0, replayed: false });
    expect(await json(line)).toMatchObject({ ...settings, replayed: true });
    expect(await refused(`${line} --seats 3`)).toContain('its seats is 10, not 3');
    expect(await refused(`${line} --visibility private`)).toContain('its visibility is "public"');
    expect(await shellOf(await server.team()).refused(line)).toContain('is taken');
  });

  test('warns of a reach that was meant as a percentage', async () => {
    const { ok } = shellOf(await server.team());
    const line = `forward create ${unique('far')} --input weight --benchmark 0 --dry-run --reach`;
    expect(await ok(`${line} 8`)).toMatch(/A reach of 8 is a move of 800%.* below 0.125/);
    expect(await ok(`${line} 0.08`)).not.toContain('A reach of');
  });

  test('a random seed is no difference, and a chosen one is', async () => {
    const { ok, refused } = shellOf(await server.team());
    const line = `forward create ${unique('plan')} --input forecast --measure mae --benchmark last --length 12`;
    await ok(line);
    expect(await ok(line)).toContain('already stood');
    expect(await refused(`${line} --seed 7`)).toContain('its seed is');
  });

  test.each([
    [
      '--series a,b --quantiles 0.1,0.9 --benchmark 1,2',
      {
        benchmark: [
          [1, 2],
          [1, 2],
        ],
        measure: 'pinball',
      },
    ],
    [
      '--series a,b --quantiles 0.1,0.9 --benchmark 1,2,3,4',
      {
        benchmark: [
          [1, 2],
          [3, 4],
        ],
      },
    ],
    [
      '--series 06,07 --measure mae --benchmark -1 --scale 2',
      { series: ['06', '07'], benchmark: [-1, -1], scale: [2, 2] },
    ],
  ])('%s', async (flags, settings) => {
    const { json } = shellOf(await server.team());
    expect(await json(`forward create ${unique('hub')} --input forecast ${flags}`)).toMatchObject(settings);
  });

  test.each([
    ['--benchmark 0', '--input is required'],
    ['--input forecast --benchmark 0', '--measure is required'],
    ['--input weight --benchmark 0', 'give --reach'],
    ['--input weight --benchmark 0 --reach 0.1 --levels', '--levels says how to read a history'],
    ['--input forecast --quantiles 0.1,0.9 --benchmark 1,2,3', 'has 3 numbers'],
    [`${TRADER}/history.csv --input weight --benchmark 0`, '--levels reads every series as prices'],
  ])('refuses %s', async (flags, message) => {
    expect(await shellOf(await server.team()).refused(`forward create wrong ${flags}`)).toContain(message);
  });

  async function closedSearch() {
    const team = await server.team();
    const shell = shellOf(team);
    const [search, file] = [unique('search'), 'examples/forecasts.csv'];
    await shell.ok(
      `project create ${search} ${file} --title S --input forecast --target excess --benchmark historical --holdout 0.3 --B 100 --visibility private`,
    );
    await shell.ok(`submit ${search} ${file} --columns model`);
    expect(await shell.ok(`forward create early --from ${search} --dry-run`)).toContain('it is still open');
    await shell.ok(`project close ${search} --yes`);
    const slug = unique('next');
    const names = async () => (await shell.json(`status ${slug}`)).entrants.map(({ name }) => name);
    return { ...shell, team, search, slug, names, line: `forward create ${slug} --from ${search}` };
  }

  test('follows a search, and enters its finalists only when told to', async () => {
    const { ok, json, search, slug, names, line } = await closedSearch();
    expect(await ok(line)).toMatch(/--enter-finalists.*Your finalists in .*: "model"/s);
    expect(await names()).toEqual([]);
    for (const _ of ['once', 'again']) await ok(`${line} --enter-finalists`);
    expect(await names()).toEqual(['model']);
    expect(await json(`project show ${slug}`)).toMatchObject({
      measure: 'mse',
      benchmark: 'sent',
      visibility: 'private',
      from: { slug: search, size: 3 },
    });
  });

  test.runIf(HAS_TERMINAL)('asks about the finalists on a terminal', async () => {
    const { team, names, line } = await closedSearch();
    expect(await runOnTerminal(line.split(' '), envOf(team), () => 'y\n')).toMatchObject({
      status: 0,
      asked: true,
    });
    expect(await names()).toEqual(['model']);
  });
});

describe('schedule', () => {
  const CLOSES = '--every weekday --at 16:00 --zone America/New_York';

  test('shows the rounds, writes them once, and later adds only what is lacking', async () => {
    const { ok, json, slug, size } = await forward({ input: 'weight' });
    const line = `forward schedule ${slug} ${CLOSES} --except ${csv('date', '2030-01-21')},2030-02-18 --until`;
    expect(await ok(`${line} 2030-03 --dry-run`)).toMatch(
      /adds 61 rounds.*2030-01-02 +2030-01-01T16:00:00-05:00.*….*2030-03-29 +2030-03-28T16:00:00-04:00/s,
    );
    expect(await size()).toBe(1);
    expect(await json(`${line} 2030-03`)).toMatchObject({ index: 1, state: { rounds: { scheduled: 61 } } });
    await setTime('2030-01-20T00:00Z');
    expect(await ok(`${line} 2030-03`)).toContain('Nothing changed');
    expect(await json(`${line} 2030-03`)).not.toHaveProperty('index');
    expect(await ok(`${line} 2030-04`)).toContain('adds 22 rounds');
    expect(await size()).toBe(3);
  });

  test.each([
    [
      '--every weekday --at 15:00 --zone America/New_York --except 2030-01-21',
      'is scheduled already, with the deadline',
    ],
    [`${CLOSES} --except 2030-01-21 --from 2030-01-02`, 'would come before'],
    [`${CLOSES} --except 2030-01-21,2030-01-30`, 'scheduled already, with the deadline'],
  ])('refuses other rounds: %s', async (flags, message) => {
    const { ok, refused, slug, size } = await forward({ input: 'weight' });
    await ok(`forward schedule ${slug} ${CLOSES} --except 2030-01-21 --from 2030-01-07 --until 2030-01`);
    const said = await refused(`forward schedule ${slug} --from 2030-01-07 ${flags} --until 2030-02`);
    expect(said).toMatch(new RegExp(`${message}.*--replace`));
    expect(await size()).toBe(2);
  });

  test.each(['02', '03', '05'])('refuses a new holiday on a scheduled day: January %s', async (day) => {
    const { ok, refused, slug } = await forward();
    const line = `forward schedule ${slug} --every day --until 2030-01-05`;
    await ok(line);
    expect(await refused(`${line} --except 2030-01-${day}`)).toContain(`"2030-01-${day}" is scheduled, but`);
  });

  test('replacing rounds by themselves voids no prediction', async () => {
    const { ok, json, slug } = await forward({ entrants: ['a'] });
    const line = `forward schedule ${slug} --every month --count 3 --replace --yes`;
    const sent = async () => (await json(`forward rounds ${slug}`)).items.map((round) => round.sent);
    await ok(line);
    await ok(`forward predict ${slug} ${csv('value', '1')}`);
    expect(await ok(line)).toContain('Nothing changed');
    expect(await sent()).toEqual([1, 0, 0]);
    expect(await ok(`${line} --at 12:00`)).toContain('drops 3 open rounds');
    expect(await sent()).toEqual([0, 0, 0]);
    for (const _ of ['once', 'again']) await ok(`forward schedule ${slug} --clear --yes`);
    expect(await sent()).toEqual([]);
  });

  test("goes on with a schedule's own weeks, and stops at a length", async () => {
    const { ok, json, slug } = await forward({ length: 12 });
    await ok(`forward schedule ${slug} --every week --from 2030-01-11 --count 2`);
    expect(await ok(`forward schedule ${slug} --every week --count 20`)).toContain(
      'from "2030-04-05" on are left out',
    );
    expect((await json(`forward rounds ${slug}`)).items.at(-1)).toMatchObject({
      round: 11,
      period: '2030-03-29',
    });
    expect(await ok(`forward schedule ${slug} --every week`)).toContain('Nothing changed');
  });

  test('reads a file, and says what came too late', async () => {
    const { ok, refused, slug } = await forward();
    const [old, fresh] = ['old,2029-12-01T00:00:00Z', 'new,2030-01-10T00:00:00Z'];
    expect(await refused(`forward schedule ${slug} ${csv('period,deadline', old)}`)).toContain(
      'still to come',
    );
    const line = `forward schedule ${slug} ${csv('period,deadline', old, fresh)}`;
    expect(await ok(line)).toMatch(/adds 1 round.*passed for 1 round, up to "old"/s);
    await setTime('2030-01-20T00:00Z');
    expect(await ok(line)).toContain('Nothing changed');
    expect(await refused(`${line} --until 2031`)).toContain('--until goes with a calendar');
    const onHoliday = csv('period,deadline', '2030-01-25,2030-01-24T00:00:00Z');
    expect(await ok(`forward schedule ${slug} ${onHoliday} --except 2030-01-25`)).toContain(
      'a round on the holiday 2030-01-25',
    );
  });
});

test('enter takes one seat, however the entrant first came in', async () => {
  const { ok, json, refused, slug, size, join } = await forward({ entrants: ['by-form'] });
  const line = `forward enter ${slug} ma --params fast=5,kind=ema --note Hello`;
  expect(await ok(line)).toContain('recorded at entry 2');
  expect(await ok(line)).toContain('already stood at entry 2');
  expect(await ok(`forward enter ${slug} by-form`)).toContain('already stood at entry 1');
  expect((await json(`forward entrant ${slug} ma`)).params).toEqual({ fast: 5, kind: 'ema' });
  expect(await refused(`forward enter ${slug} ma`)).toContain('other parameters');
  expect(await shellOf(await join('contributor')).refused(line)).toContain('of the team');
  expect(await size()).toBe(3);
});

test("a day's commands may be run twice, and fail on a file that does nothing", async () => {
  const { ok, json, refused, slug, size, join } = await forward({ rounds: 3, entrants: ['a'] });
  const rival = shellOf(await join('contributor', 'b'));
  const on = (verb, ...rows) => `forward ${verb} ${slug} ${csv('period,value', ...rows)}`;
  expect(await ok(on('predict', 'r0,1.5'))).toContain('Predictions for r0 recorded at entry 4');
  expect(await ok(on('predict', 'r0,1.5'))).toMatch(/Nothing changed.*1 already in the log/s);
  expect(await refused(on('predict', 'r9,1'))).toContain('no period of the file is a round');
  expect(await rival.ok(`forward round ${slug}`)).toMatch(/Yet to send +"b".*\na .* secret/s);
  expect(await refused(on('observe', 'r0,2'))).toContain('no outcome until its deadline');

  await server.clock.pass(1);
  expect(await refused(on('predict', 'r1,1'))).toContain('has passed');
  expect(await refused(`${on('observe', 'r9,2')} --json`)).toContain('no period of the file is a round');
  expect(await refused(on('observe', 'r0,NA'))).toContain('Nothing was written');
  expect(await refused(`${on('correct', 'r0,2')} --reason Typo`)).toContain('Nothing was written');
  expect(await size()).toBe(5);
  expect(await json(on('observe', 'r0,2'))).toMatchObject({ index: 5, periods: ['r0'] });
  expect(await ok(on('observe', 'r0,2'))).toMatch(/^Nothing changed.*\nBy mean absolute error/);
  expect(await refused(on('observe', 'r0,1'))).toContain('Only a correction');
  expect(await refused(on('correct', 'r0,1'))).toContain('--reason is required');
  expect(await ok(`${on('correct', 'r0,1')} --reason Typo`)).toContain('as first posted');
  expect(await ok(`${on('correct', 'r0,1')} --reason Typo`)).toContain('Nothing changed');
  expect(await size()).toBe(7);

  expect(await ok(`forward rounds ${slug}`)).toMatch(/scored +1 +1 \(as first posted: 2\)\n1 +r1 .* due/);
  expect(await rival.ok(`forward entrant ${slug} a`)).toMatch(/scored +4 +0\.500 .* 1\.5\n/);
  expect(await ok(`forward entrants ${slug}`)).toMatch(/\na .* 0\.500 .*\nb /);
  expect(await ok(`forward course ${slug}`)).toMatch(
    /^round,period,entrant,team,total,evidence\n0,r0,a,.*,0\.5,/,
  );
});

test('the commands of every project take a forward test', async () => {
  const project = await forward({ rounds: 3, entrants: ['a'] });
  const { ok, json, refused, slug, write } = project;
  await write('predictions', { predictions: { a: [1] } });
  await server.clock.pass(1);
  await write('outcomes', { outcomes: [{ period: 'r0', values: [2] }] });
  expect(await json(`status ${slug}`)).toEqual(await project.state());
  expect(await ok(`status ${slug}`)).toMatch(/^.*\nBy mean absolute error.*\n[\s\S]*1 past the deadline/);
  expect(await ok(`project show ${slug}`)).toMatch(/Verdict +open-ended/);
  expect(await ok(`member list ${slug}`)).toContain('owner');
  expect(await ok(`log list ${slug}`)).toMatch(/4 +outcome .* 1 +1 +0\.\d+/);
  expect((await json(`log entry ${slug} 2`)).name).toBe('a');
  const receipt = scratch('receipt', await ok(`log receipt ${slug} 2`));
  expect(await ok(`verify ${receipt} --key ${project.created.key}`)).toContain('entry 2, an entrant');
  expect(await ok(`project close ${slug} --yes`)).toMatch(
    /1 round past the deadline and never scored.*Closing recorded/s,
  );

  const folder = scratch(slug);
  await ok(`export ${slug} --out ${folder}`);
  expect(await ok(`verify ${folder}`)).toMatch(/closed\.\nBy mean absolute error.*were not compared/s);
  const own = (value) => `verify ${folder} --outcomes ${csv('period,value', `r0,${value}`)}`;
  expect(await ok(own(2))).toContain('agree with your file in 1 of 1');
  expect(await refused(own(2.1))).toMatch(/posted 2, and the file has 2\.1\. --tolerance/);
  expect(await ok(`${own(2.1)} --tolerance 0.2`)).toContain('to within 0.100');
  expect(await refused(`verify ${folder} --tolerance 1`)).toContain('goes with --outcomes');
  expect(await refused(`verify ${receipt} --outcomes x.csv`)).toContain('needs the folder of an export');
});

test('each kind is listed, and refuses the commands of the other', async () => {
  const { ok, json, refused, slug, ...team } = await forward();
  const search = (await server.project({}, team)).slug;
  expect(await ok('project list')).toMatch(
    new RegExp(`Search p-value.*${search}.*Forward p-value.*${slug}`, 's'),
  );
  const slugs = async (flags) => (await json(`project list${flags}`)).items.map((row) => row.slug);
  expect(await slugs('')).not.toContain(slug);
  expect(await slugs(' --kind all')).toEqual(expect.arrayContaining([slug, search]));
  for (const line of [`models ${slug}`, `submit ${slug} examples/returns.csv`])
    expect(await refused(line)).toMatch(/is a forward test, not a search\.\n$/);
  for (const line of [`forward rounds ${search}`, `forward predict ${search} examples/returns.csv`])
    expect(await refused(line)).toMatch(/is a search, not a forward test\.\n$/);
});
