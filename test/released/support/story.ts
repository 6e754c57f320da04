import type { Release } from '../releases.ts';
import { type Run, runsOnData, runsOnModel, runsOnProject } from './recorded-tests.ts';
import { type Input, modelsOf, months, studyOf } from './samples.ts';

interface Plan {
  slug: string;
  input: Input;
  n?: number;
  settings: object;
  closed?: boolean;
  /** Its models carry parameters, and its first contribution says that the search was adaptive. */
  tuned?: boolean;
  /** The tests to record in it. */
  runs?(release: Release): Run[];
}

/** Every input with all its measures, both generators, a private project and the shortest sample. */
const PLANS: Plan[] = [
  { slug: 'performance', input: 'performance', settings: { measures: ['mean', 'sharpe'] }, closed: true },
  { slug: 'loss', input: 'loss', settings: { rng: 'ran2', seed: 7, visibility: 'private' } },
  {
    slug: 'forecast',
    input: 'forecast',
    settings: { measures: ['mse', 'mae', 'direction'] },
    runs: (release) => [...runsOnData(release), ...runsOnModel('disclosed 1')],
  },
  { slug: 'position', input: 'position', settings: { measures: ['mean', 'sharpe'], R: 13 }, closed: true },
  { slug: 'short', input: 'performance', n: 8, settings: { measures: ['sharpe'], periods: undefined } },
];

/** A holdout that stays shut and one that is opened, the new input and measures, and the ways back to format 1's scores. */
const PLANS_OF_FORMAT_2: Plan[] = [
  {
    slug: 'shut',
    input: 'weight',
    settings: { measures: ['mean', 'sharpe'], cost: 0.001, holdout: 30 },
    tuned: true,
    runs: () => runsOnProject('shut'),
  },
  {
    slug: 'opened',
    input: 'position',
    settings: { cost: 0.002, riskFree: 0.001, holdout: 0.25, finalists: 2, calibrated: false },
    closed: true,
  },
  {
    slug: 'variance',
    input: 'variance',
    settings: { input: 'forecast', measures: ['qlike', 'pinball'], quantile: 0.9 },
    tuned: true,
  },
  { slug: 'older', input: 'position', settings: { ledgerFormat: 1 } },
];

export const plansOf = ({ format }: Release) => (format >= 2 ? [...PLANS, ...PLANS_OF_FORMAT_2] : PLANS);

export function modelsFor({ input, n, tuned }: Plan, seed: string, skill?: number) {
  const models = modelsOf(input, seed, { n, skill });
  if (!tuned) return models;
  return Object.entries(models).map(([name, values], k) => ({
    name,
    values,
    params: { seed, window: k + 1 },
  }));
}

/** Sends models sealed, and gives the secret as it would come back from a file. */
export async function sendSealed(client, slug: string, models) {
  let saved = '';
  const saveSecret = (secret) => {
    saved = JSON.stringify(secret);
  };
  const { index } = await client.submitSealed(slug, models, { saveSecret, onWarning() {} });
  return { index, secret: JSON.parse(saved) };
}

/** Fills one project with every kind of entry, and starts `SLUG-fork` from its share file. */
export async function tellStory(release: Release, { owner, contributor }, plan: Plan) {
  const { slug, input, n } = plan;
  const models = (seed: string, skill?: number) => modelsFor(plan, seed, skill);
  const {
    key,
    holdout = 0,
    n: periods,
  } = await owner.createProject({
    slug,
    title: `Étude “${slug}”`,
    contact: 'Kept out of the log',
    input,
    ...studyOf(input, n),
    periods: months(n),
    B: 200,
    seed: slug,
    ...plan.settings,
  });
  await owner.setMember(slug, (await contributor.whoAmI()).team, 'contributor');

  const search = plan.tuned ? 'adaptive' : undefined;
  await contributor.submit(slug, models('disclosed'), { note: 'Première “étude”', search });
  const revealed = await sendSealed(contributor, slug, models('revealed'));
  const stillSealed = await sendSealed(contributor, slug, models('still sealed'));
  await contributor.reveal(slug, revealed.index, models('revealed'), revealed);
  const withdrawn = await owner.submit(slug, models('withdrawn', 2));
  await owner.withdraw(slug, withdrawn.index, 'Signals were a day early');

  const fork = `${slug}-fork`;
  await owner.importProject(await owner.getShareFile(slug), { slug: fork });
  // A share file leaves the held periods behind.
  await owner.submit(fork, modelsFor({ ...plan, n: periods - holdout }, 'forked'));
  await owner.mergeShareFile(slug, await owner.getShareFile(fork));

  const runs = plan.runs?.(release) ?? [];
  for (const [name, request] of runs) await owner.recordTest(slug, name, request);
  if (plan.closed) await owner.closeProject(slug, 'The search is over');
  return { key, stillSealed, runs };
}

/** A project's export, as a map from paths to bytes. */
export async function exportOf(client, slug: string): Promise<Map<string, Buffer>> {
  const files = new Map();
  for await (const { path, content } of client.exportProject(slug)) {
    const chunks = [];
    for await (const chunk of content) chunks.push(chunk);
    files.set(path, Buffer.concat(chunks));
  }
  return files;
}
