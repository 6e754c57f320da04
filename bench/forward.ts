import { loadavg } from 'node:os';
import { join } from 'node:path';
import { setTimeout as rest } from 'node:timers/promises';
import { type ForwardClient, LedgerClient } from '../sdk/index.ts';
import { Random } from '../src/stats/random.ts';
import { runCommand } from './command.ts';
import { ADMIN, type Bench, withServer } from './harness.ts';
import { median, percentile, report, timed, timedOnce } from './report.ts';

const [TEAMS, SEATS_EACH, SERIES, DAY] = [10, 10, 500, 86_400_000];
const [EARLY, VERIFIED, LATE] = [10, 250, 1000];
/** Rounds are timed from this many before the early and the late one, to as many after. */
const AROUND = 7;

const random = new Random('forward');
/** Every double has all its digits, as a model's would. They are drawn once, so that drawing is not timed. */
const WEIGHTS = Array.from({ length: 257 }, () => random.normals(SERIES).map((x) => x / SERIES));
const returns = () => random.normals(SERIES).map((x) => x / 100);

/** The database's clock, which runs on as usual, but can be put forward by a day. */
async function dayByDay({ runSql }: Bench) {
  const start = Date.now();
  await runSql(`create table bench_clock as select 0 as days;
    create or replace function ledger_clock() returns timestamptz language sql volatile
      as $$ select clock_timestamp() + days * interval '24 hours' from bench_clock $$`);
  let days = 0;
  return {
    deadlineIn: (ahead: number) => new Date(start + (days + ahead + 0.5) * DAY).toISOString(),
    pass: () => runSql(`update bench_clock set days = ${++days}`),
  };
}
type Clock = Awaited<ReturnType<typeof dayByDay>>;

/** A test with every seat taken, and one round for each day. */
class Contest {
  round = 0;
  #sent = 0;
  readonly owner: ForwardClient;
  readonly #teams: { test: ForwardClient; names: string[] }[];

  private constructor(owner: ForwardClient, teams: { test: ForwardClient; names: string[] }[]) {
    this.owner = owner;
    this.#teams = teams;
  }

  static async begin({ client, url }: Bench, slug: string, clock: Clock, rounds: number): Promise<Contest> {
    const series = Array.from({ length: SERIES }, (_, k) => `Asset ${k}`);
    const settings = { input: 'weight', measure: 'mean', benchmark: 0, reach: 0.1, cost: 0.0001 } as const;
    await client.createForward({ slug, title: slug, series, seats: TEAMS * SEATS_EACH, ...settings });
    const owner = client.forward(slug);
    const schedule = Array.from({ length: rounds }, (_, t) => ({
      period: `r${t}`,
      deadline: clock.deadlineIn(t),
    }));
    await owner.schedule({ rounds: schedule });
    const teams = [];
    for (let k = 0; k < TEAMS; k++) {
      const { name: team, token } = await new LedgerClient({ url, token: ADMIN }).createTeam(`${slug} ${k}`);
      await client.setMember(slug, team, 'contributor');
      const test = new LedgerClient({ url, token }).forward(slug);
      const names = Array.from({ length: SEATS_EACH }, (_, seat) => `Model ${k}.${seat}`);
      for (const name of names) await test.enter({ name });
      teams.push({ test, names });
    }
    return new Contest(owner, teams);
  }

  #predict(test: ForwardClient, names: string[]): Promise<unknown> {
    const weights = names.map((name) => [name, WEIGHTS[this.#sent++ % WEIGHTS.length]]);
    return test.predict({ predictions: Object.fromEntries(weights) });
  }

  /** A request for each entrant. */
  get predictions(): (() => Promise<unknown>)[] {
    return this.#teams.flatMap(({ test, names }) => names.map((name) => () => this.#predict(test, [name])));
  }

  /** All the teams at once, with a request for each entrant or for each team. */
  async predictAll(by: 'entrant' | 'team'): Promise<void> {
    await Promise.all(
      this.#teams.map(async ({ test, names }) => {
        for (const some of by === 'team' ? [names] : names.map((name) => [name]))
          await this.#predict(test, some);
      }),
    );
  }

  /** Gives how long it took. */
  observe(): Promise<number> {
    const outcomes = [{ period: `r${this.round++}`, values: returns() }];
    return timedOnce(() => this.owner.observe({ outcomes }));
  }
}

async function benchVerify({ url, token, folder }: Bench): Promise<void> {
  const out = join(folder, 'export');
  const exported = await runCommand('export', 'long', '--out', out, '--url', url, '--token', token);
  report({
    what: `export of ${VERIFIED} rounds, with an entry for each prediction`,
    measured: exported.seconds,
    unit: 's',
  });
  const { seconds, megabytes } = await runCommand('verify', out);
  report({ what: 'verify', measured: seconds, unit: 's', atMost: 30 });
  report({ what: '  its memory', measured: megabytes, unit: 'MB', atMost: 500 });
}

/** The two tests take turns, request by request, so that the machine's drift meets both alike. */
async function benchRounds(clock: Clock, contests: Contest[]): Promise<void> {
  const [predictions, outcomes] = [0, 1].map(() => contests.map((): number[] => []));
  for (let round = -AROUND; round <= AROUND; round++) {
    const requests = contests.map((contest) => contest.predictions);
    for (let seat = 0; seat < TEAMS * SEATS_EACH; seat++)
      for (const k of contests.keys()) predictions[k].push(await timedOnce(requests[k][seat]));
    await clock.pass();
    for (const k of round % 2 ? [0, 1] : [1, 0]) outcomes[k].push(await contests[k].observe());
  }
  for (const [what, times, atMost] of [
    ['A prediction', predictions, 50],
    ['An outcome', outcomes, 1000],
  ] as const) {
    const [early, late] = times.map(median);
    report({ what: `${what} around round ${EARLY}, median`, measured: early, unit: 'ms', atMost });
    report({ what: `  around round ${LATE}`, measured: late, unit: 'ms', atMost });
    report({ what: '  the ratio', measured: late / early, unit: '×', atMost: 1.2 });
    report({
      what: '  99th percentile of both',
      measured: percentile(times.flat(), 0.99),
      unit: 'ms',
      atMost,
    });
  }
}

async function benchPages({ url, restart }: Bench): Promise<void> {
  const load = async () => {
    const reply = await fetch(`${url}/projects/long`);
    if (!reply.ok) throw new Error(`the page answered ${reply.status}`);
    await reply.arrayBuffer();
  };
  const page = (what: string, measured: number) => report({ what, measured, unit: 'ms', atMost: 300 });
  page(`The project's page at round ${LATE}, for the first time`, await timedOnce(load));
  page('  again, median', await timed(11, load));
  const cold: number[] = [];
  for (let k = 0; k < 3; k++) {
    await restart();
    cold.push(await timedOnce(load));
  }
  page('  as the first request after a restart, median of 3', median(cold));
}

async function benchCorrection({ peakMemory }: Bench, corrected: Contest, other: Contest): Promise<void> {
  const requests = other.predictions;
  for (const request of requests) await request();
  let isCorrecting = true;
  const outcomes = [{ period: 'r0', values: returns() }];
  const correction = timedOnce(() => corrected.owner.correct({ outcomes, reason: 'Timed' })).finally(() => {
    isCorrecting = false;
  });
  const meanwhile: number[] = [];
  while (isCorrecting && meanwhile.length < 5000) {
    meanwhile.push(await timedOnce(requests[meanwhile.length % requests.length]));
    await rest(20);
  }
  report({
    what: `A correction of the first of ${corrected.round} rounds`,
    measured: (await correction) / 1000,
    unit: 's',
  });
  report({
    what: "  another project's predictions meanwhile, median",
    measured: median(meanwhile),
    unit: 'ms',
    atMost: 50,
  });
  report({ what: `  the slowest of ${meanwhile.length}`, measured: Math.max(...meanwhile), unit: 'ms' });
  report({ what: "  the server's memory", measured: await peakMemory(), unit: 'MB' });
}

/** 100 entrants hold weights in 500 assets. Times are those of the SDK's calls, with their checks of each receipt. */
export function benchForward(): Promise<void> {
  return withServer('PostgreSQL', async (bench) => {
    const clock = await dayByDay(bench);
    const contests = [await Contest.begin(bench, 'long', clock, LATE + AROUND + 1)];
    const [long] = contests;
    const sayLoad = () =>
      report({ what: "The machine's load in the last minute", measured: loadavg()[0], unit: '' });
    while (long.round < LATE - AROUND - 1) {
      if (long.round === LATE - EARLY)
        contests.unshift(await Contest.begin(bench, 'short', clock, EARLY + AROUND + 1));
      for (const contest of contests) await contest.predictAll(long.round < VERIFIED ? 'entrant' : 'team');
      await clock.pass();
      for (const contest of contests) await contest.observe();
      if (long.round === VERIFIED) await benchVerify(bench).then(sayLoad);
    }
    await benchRounds(clock, contests).then(sayLoad);
    await benchPages(bench);
    await benchCorrection(bench, long, contests[0]).then(sayLoad);
  });
}
