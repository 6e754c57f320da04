import { setTimeout as sleep } from 'node:timers/promises';
import { type ForwardState, LedgerClient, type State } from '../sdk/index.ts';
import { settingsFromSearch } from '../src/requests/forward/from-search.ts';
import { proposeSettings } from '../src/requests/forward/history.ts';
import { hillClimb } from './rules/hill-climb.ts';
import { ignoreConflict, type StudyOptions, signIn } from './study.ts';

const MOST_DAYS = 250;
const DAYS_IN_A_POST = 5;
const MS_A_DAY = 8;
/** The time in which the schedule and the predictions must be written, before the first deadline. */
const LEAD_MS = 3000;

/**
 * A forward test of the hill climb's finalists, on the days that follow those it searched. It is a replay: the days are
 * past, and each has a deadline a few milliseconds after the one before. Running it again adds nothing.
 */
export async function runReplay(
  { url, adminToken, market: { prices, first }, name }: StudyOptions,
  climb: { slug: string; state: State },
): Promise<{ slug: string; state: ForwardState }> {
  const { holdout } = climb.state;
  if (!holdout?.open) throw new Error('the hill climb has no finalists until it is closed');
  const client = await signIn(new LedgerClient({ url, token: adminToken }), 'optimizer');
  const search = await client.getProject(climb.slug);
  const { periods = [], target = [] } = search;
  const searched = periods.length - holdout.periods;
  const days = [...periods.keys()].slice(searched, searched + MOST_DAYS);
  const finalists = new Set(holdout.finalists.map((finalist) => finalist.name));

  // The reach comes from the searched days alone, as it would have had to.
  const { settings, history } = settingsFromSearch({ ...search, target: target.slice(0, searched) });
  const slug = climb.slug.replace('hill-climb', 'replay');
  await client
    .createForward({
      ...settings,
      ...proposeSettings(history, settings).settings,
      slug,
      title: `A replay: the hill climb's finalists on ${name}`,
      seats: Math.max(1, finalists.size),
      description:
        `This is a replay, and proves nothing. Its days, ${periods[searched]} to ${periods[days[days.length - 1]]}, were past when it ran, and went by in seconds. ` +
        'The climb never saw them, but you have only our word for that, which is why the verdict warns of late deadlines. In a real forward test each deadline comes before its day. The finalists differ little, so their lines may coincide.',
    })
    .catch(ignoreConflict);
  const test = client.forward(slug);
  const before = await test.state();
  if (before.closed) return { slug, state: before };

  if (before.rounds.scheduled === 0) {
    const rules = [];
    for (const rule of hillClimb(prices, first, searched)) if (finalists.has(rule.name)) rules.push(rule);
    for (const rule of rules)
      await test.enter({ name: rule.name, note: `A finalist of the search ${climb.slug}.` });
    const rows = rules.flatMap((rule) =>
      days.map((day) => `${periods[day]},${rule.name},${rule.values[day]}`),
    );
    const start = Date.now() + LEAD_MS;
    await test.schedule({
      rounds: days.map((day, k) => ({
        period: periods[day],
        deadline: new Date(start + k * MS_A_DAY).toISOString(),
      })),
    });
    await test.predict({ file: new TextEncoder().encode(['period,entrant,value', ...rows].join('\n')) });
  }

  const { items: rounds } = await test.rounds({ limit: MOST_DAYS });
  for (let scored = before.rounds.scored; scored < rounds.length; scored += DAYS_IN_A_POST) {
    const posted = rounds.slice(scored, scored + DAYS_IN_A_POST);
    await sleep(Math.max(0, Date.parse(posted[posted.length - 1].deadline) + MS_A_DAY - Date.now()));
    await test.observe({
      outcomes: posted.map(({ round, period }) => ({ period, values: [target[days[round]]] })),
    });
  }
  await test.close('The replay has reached its last day');
  return { slug, state: await test.state() };
}
