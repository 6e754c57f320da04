import { beforeAll, describe, expect, test } from 'vitest';
import { RELEASES, today } from './releases.ts';
import { useLedger } from './support/ledger.ts';
import { comparable, promised } from './support/promised.ts';
import { modelsOf, months } from './support/samples.ts';
import { getJson, snapshotOf } from './support/snapshot.ts';
import { exportOf, modelsFor, plansOf, sendSealed, tellStory } from './support/story.ts';

// The tests run in order: those that only read come before those that append.
describe.each(RELEASES)("a database that release $name filled, under today's server", (release) => {
  const ledger = useLedger(release);
  const plans = plansOf(release);
  const slugs = plans.flatMap(({ slug }) => [slug, `${slug}-fork`]);
  const tokens: Record<string, string> = {};
  const stories = {};
  const before = {};
  let lists: object;
  let testNames: string[];

  const clientOf = (team: string) => today.client(ledger.as(tokens[team]));
  const readLists = async () => ({
    teams: await getJson(ledger.asAdmin(), '/v1/teams'),
    projects: await getJson(ledger.as(tokens.owner), '/v1/projects'),
    publicProjects: await getJson(ledger.as(), '/v1/projects'),
    namedTokens: release.format >= 2 && (await getJson(ledger.asAdmin(), '/v1/teams/owner/tokens')),
  });

  beforeAll(async () => {
    for (const team of ['owner', 'contributor', 'outsider', 'revoked'])
      tokens[team] = await ledger.newTeam(team);
    await (await release.client(ledger.asAdmin())).revokeToken('revoked');
    const owner = await release.client(ledger.as(tokens.owner));
    const contributor = await release.client(ledger.as(tokens.contributor));
    for (const plan of plans) stories[plan.slug] = await tellStory(release, { owner, contributor }, plan);
    if (release.format >= 2) {
      const limits = { project: 'loss', role: 'reader', expires: '2999-01-01T00:00:00Z' };
      for (const name of ['job', 'ended'])
        tokens[name] = (await owner.createNamedToken('owner', { name, ...limits })).token;
      await owner.revokeNamedToken('owner', 'ended');
    }

    for (const slug of slugs) {
      const files = await exportOf(owner, slug);
      const trust = { key: await owner.getKey(slug), checkpoint: await owner.getCheckpoint(slug) };
      before[slug] = {
        files,
        trust,
        ...(await snapshotOf(ledger.as(tokens.owner), slug, files.keys(), release)),
      };
    }
    lists = await readLists();
    const { paths } = await getJson(ledger.as(), '/openapi.json');
    testNames = Object.keys(paths).flatMap((path) => path.match(/^\/v1\/tests\/(.+)/)?.[1] ?? []);
    await ledger.upgrade();
  });

  test('holds every kind of entry, and a run of every test that the release has', () => {
    const lines = slugs.flatMap((slug) => String(before[slug].files.get('entries.jsonl')).trim().split('\n'));
    const entries = lines.map((line) => JSON.parse(line));
    const kindOf = (entry) =>
      entry.type === 'contribution'
        ? ['disclosed', 'sealed', 'imported'].find((kind) => entry[kind])
        : entry.type;
    expect(new Set(entries.map(kindOf))).toEqual(
      new Set(['project', 'disclosed', 'sealed', 'imported', 'reveal', 'withdrawal', 'test', 'closing']),
    );
    expect(new Set(entries.flatMap((entry) => entry.test ?? []))).toEqual(new Set(testNames));
    expect(entries.map((entry) => entry.format)).toContain(release.format);
  });

  test.runIf(release.format >= 2)('holds a shut holdout, an open one, parameters and both formats', () => {
    expect(before.shut.replies['/state'].holdout).toEqual({ periods: 30, open: false });
    expect(before.opened.replies['/state'].holdout).toMatchObject({ open: true, pValue: expect.any(Number) });
    expect(before.variance.replies['/models/1?measure=qlike'].params).toEqual({
      seed: 'disclosed',
      window: 1,
    });
    expect(JSON.parse(before.variance.bytes['/entries/1']).search).toBe('adaptive');
    expect([before.shut, before.older].map(({ replies }) => replies[''].ledgerFormat)).toEqual([2, 1]);
  });

  test.each(slugs)('%s has the same entries, blobs, checkpoints and states', async (slug) => {
    const { bytes, replies } = await snapshotOf(
      ledger.as(tokens.owner),
      slug,
      before[slug].files.keys(),
      release,
    );
    expect(bytes).toEqual(before[slug].bytes);
    expect(comparable(release, replies)).toMatchObject(
      promised(release, comparable(release, before[slug].replies)),
    );
  });

  test('lists the same teams and projects', async () => {
    expect(await readLists()).toMatchObject(promised(release, lists));
  });

  test('lets each old token do what it could, and no more', async () => {
    const [contributor, outsider, revoked] = await Promise.all(
      ['contributor', 'outsider', 'revoked'].map(clientOf),
    );
    expect(await contributor.getProject('loss')).toMatchObject({
      visibility: 'private',
      role: 'contributor',
    });
    await expect(contributor.closeProject('loss')).rejects.toMatchObject({ status: 403 });
    await expect(outsider.getProject('loss')).rejects.toMatchObject({ status: 404 });
    await expect(revoked.whoAmI()).rejects.toMatchObject({ status: 401 });
  });

  test.runIf(release.format >= 2)('keeps the limits of each named token', async () => {
    const [job, ended] = await Promise.all(['job', 'ended'].map(clientOf));
    expect(await job.getProject('loss')).toMatchObject({ role: 'reader' });
    expect(await job.getProject('forecast')).toMatchObject({ role: null });
    await expect(job.submit('loss', modelsOf('loss', 'job'))).rejects.toMatchObject({ status: 403 });
    await expect(ended.whoAmI()).rejects.toMatchObject({ status: 401 });
  });

  test('adds nothing when the released client resumes a submission', async () => {
    const client = await release.client(ledger.as(tokens.contributor));
    const reply = await client.submit('loss', modelsOf('loss', 'disclosed'), { note: 'Première “étude”' });
    expect(reply).toMatchObject({ index: 1, replayed: true });
  });

  test.each(plans.filter(({ closed }) => closed))('$slug stays closed', async ({ slug, input }) => {
    const owner = await clientOf('owner');
    await expect(owner.submit(slug, modelsOf(input, 'late'))).rejects.toMatchObject({ status: 409 });
  });

  test.each(plans)('$slug takes new entries', async (plan) => {
    const { slug, input, n = 60, closed } = plan;
    const [owner, contributor] = await Promise.all(['owner', 'contributor'].map(clientOf));
    const models = (seed: string) => modelsFor(plan, seed);
    const { size, models: counted } = before[slug].replies['/state'];
    const { stillSealed } = stories[slug];
    const reveal = await contributor.reveal(slug, stillSealed.index, models('still sealed'), stillSealed);
    expect(reveal).toMatchObject({ index: size, state: { models: counted } });
    if (closed) return;

    await contributor.submit(slug, models('new'));
    await sendSealed(contributor, slug, models('newly sealed'));
    await owner.withdraw(slug, 1, 'Sent before the upgrade');
    await owner.mergeShareFile(slug, await owner.getShareFile(`${slug}-fork`), { idempotencyKey: 'again' });
    await owner.recordTest(slug, 'block-length', { data: modelsOf(input, 'new', { n }), periods: months(n) });
    const forked = (await owner.getState(`${slug}-fork`)).models;
    expect(await owner.closeProject(slug)).toMatchObject({
      index: size + 6,
      state: { models: counted + 3 + forked },
    });
  });

  test.each(slugs)('%s verifies with both verifiers, and extends its old checkpoint', async (slug) => {
    const files = await exportOf(await clientOf('owner'), slug);
    const audit = await release.verify(files, before[slug].trust);
    expect(await today.verify(files, before[slug].trust)).toMatchObject(promised(release, audit));
  });
});
