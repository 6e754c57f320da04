import { createHash } from 'node:crypto';
import {
  ConflictError,
  LedgerClient,
  mergeSealed,
  type NewProject,
  type Progress,
  type Project,
  type State,
  sealModels,
} from '../sdk/index.ts';
import { BOOTSTRAP_LIMITS } from '../src/stats/resampling/stationary.ts';
import type { Market } from './prices.ts';
import { hillClimb } from './rules/hill-climb.ts';
import { calendarRules, technicalRules } from './rules/index.ts';

export interface StudyOptions {
  url: string;
  adminToken: string;
  market: Market;
  /** What the prices are of. */
  name: string;
  onProgress?(team: string, progress: Progress): void;
}

/** Raised when the rules or their parameters change, or a demo folder that holds the old ones would count both. */
const RULES_EDITION = 2;

const TEAMS = { calendar: calendarRules, technical: technicalRules };

export function ignoreConflict(error: unknown): undefined {
  if (error instanceof ConflictError) return undefined;
  throw error;
}

export async function signIn(admin: LedgerClient, team: string): Promise<LedgerClient> {
  const { token } = (await admin.createTeam(team).catch(ignoreConflict)) ?? (await admin.replaceToken(team));
  return new LedgerClient({ url: admin.url, token });
}

/** What both projects have in common: positions in the market against buy-and-hold, with the paper's resamples. */
function defineProject(
  prefix: string,
  { market: { prices, first }, name }: Pick<StudyOptions, 'market' | 'name'>,
): Omit<NewProject, 'title'> {
  const periods = prices.dates.slice(first);
  const target = periods.map((_, k) => prices.close[first + k] / prices.close[first + k - 1] - 1);
  // Other prices, or another stretch of them, are another search.
  const fingerprint = createHash('sha256')
    .update(JSON.stringify([RULES_EDITION, periods, target]))
    .digest('hex');
  return {
    slug: `${prefix}-${fingerprint.slice(0, 6)}`,
    input: 'position',
    R: first,
    target,
    periods,
    rng: 'ran2',
    seed: -3689471,
    B: 500,
    q: 0.1,
    dataSetName: name,
    benchmarkName: 'Buy and hold',
    benchmarkSpecification: 'Always long one unit',
  };
}

/**
 * The study of Sullivan, Timmermann and White: one team's calendar rules, then another's technical rules,
 * against buy-and-hold. Running it again adds nothing, because the SDK recognises batches by their content.
 */
export async function runStudy({
  url,
  adminToken,
  market,
  name,
  onProgress,
}: StudyOptions): Promise<{ slug: string; state: State }> {
  const { prices, first } = market;
  const definition = defineProject('trading-rules', { market, name });
  const { slug } = definition;

  const admin = new LedgerClient({ url, token: adminToken });
  const clients = { calendar: await signIn(admin, 'calendar'), technical: await signIn(admin, 'technical') };
  await clients.calendar
    .createProject({
      ...definition,
      title: `Calendar and technical trading rules on ${name}`,
      measures: ['mean', 'sharpe'],
      // The paper's own scores, so that the two can be compared.
      calibrated: false,
    })
    .catch(ignoreConflict);
  await clients.calendar.setMember(slug, 'technical', 'contributor');

  for (const team of ['calendar', 'technical'] as const) {
    await clients[team].submit(slug, TEAMS[team](prices, first), {
      batchSize: 1000,
      onProgress: (progress) => onProgress?.(team, progress),
    });
  }
  return { slug, state: await clients.calendar.getState(slug) };
}

/**
 * A hill climb on the same prices, in a project that holds the last quarter of the days until its closing. Running it
 * again adds nothing. There is no such project when the days are too few for a holdout.
 */
export async function runClimb({
  url,
  adminToken,
  market,
  name,
  onProgress,
}: StudyOptions): Promise<{ slug: string; state: State } | undefined> {
  const { prices, first } = market;
  const days = prices.dates.length - first;
  const holdout = Math.round(days / 4);
  if (holdout < BOOTSTRAP_LIMITS.minN) return undefined;
  const definition = defineProject('hill-climb', { market, name });
  const { slug } = definition;

  const client = await signIn(new LedgerClient({ url, token: adminToken }), 'optimizer');
  await client
    .createProject({ ...definition, title: `A hill climb on ${name}`, measures: ['mean'], holdout })
    .catch(ignoreConflict);
  if (!(await client.getState(slug)).holdout?.open) {
    await client.submit(slug, hillClimb(prices, first, days - holdout), {
      search: 'adaptive',
      onProgress: (progress) => onProgress?.('optimizer', progress),
    });
    await client.closeProject(slug, 'The climb has taken its last step');
  }
  return { slug, state: await client.getState(slug) };
}

/** The same search with calibrated scores. Sealing scores the rules here, and nothing is sent. */
export async function calibratedPValue(project: Project, { prices, first }: Market): Promise<number> {
  function* rules() {
    for (const team of Object.values(TEAMS)) yield* team(prices, first);
  }
  const { summaries } = await sealModels({ ...project, calibrated: true, measures: ['mean'] }, rules());
  const { V = 0, maxima = [] } = mergeSealed(summaries).summaries.mean ?? {};
  return (1 + maxima.filter((maximum) => maximum >= V).length) / (project.B + 1);
}
