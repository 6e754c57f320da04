import { beforeAll, describe, expect, test } from 'vitest';
import { FORMATS } from '../../src/ledger/formats.ts';
import { RELEASES, today } from './releases.ts';
import { useLedger, useScratch } from './support/ledger.ts';
import { promised } from './support/promised.ts';
import { modelsOf, studyOf, toCsv } from './support/samples.ts';
import { exportOf, plansOf, tellStory } from './support/story.ts';

describe.each(RELEASES)("release $name against today's server", (release) => {
  const ledger = useLedger(today);
  const older = useLedger(release);
  const scratch = useScratch();
  let owner;
  let contributor;

  beforeAll(async () => {
    const admin = await release.client(ledger.asAdmin());
    const join = async (team) => release.client(ledger.as((await admin.createTeam(team)).token));
    [owner, contributor] = [await join('owner'), await join('contributor')];
  });

  test.each(plansOf(release))('its SDK takes $slug from creation to verification', async (plan) => {
    const { slug, closed = false } = plan;
    const { key, runs } = await tellStory(release, { owner, contributor }, plan);
    const files = await exportOf(owner, slug);
    const audit = await release.verify(files, { key });
    expect(audit).toMatchObject({ size: 8 + runs.length + Number(closed), closed, keyPinned: true });
    expect(audit.tests.map((each) => each.test)).toEqual(runs.map(([name]) => name));
    for (const state of audit.states) {
      expect(await owner.getState(slug, { measure: state.measure })).toMatchObject(promised(release, state));
    }
    expect(await today.verify(files, { key })).toMatchObject(promised(release, audit));
  });

  test.runIf(release.format >= 2)('its SDK makes, lists and revokes a named token', async () => {
    const { token, ...row } = await owner.createNamedToken('owner', { name: 'job', role: 'reader' });
    const job = await release.client(ledger.as(token));
    expect(await job.whoAmI()).toMatchObject({ team: 'owner', namedToken: { name: 'job', role: 'reader' } });
    expect((await owner.listNamedTokens('owner')).items).toEqual([row]);
    await owner.revokeNamedToken('owner', 'job');
    await expect(job.whoAmI()).rejects.toMatchObject({ status: 401 });
  });

  test.each(FORMATS.filter((format) => format > release.format))(
    'it refuses a format %i project, and adds nothing to it',
    async (format) => {
      const slug = `modern-${format}`;
      const { token } = await release.command(['team', 'create', slug], ledger.asAdmin());
      const [old, now] = [release, today].map(
        (each) =>
          (...args) =>
            each.command(args, ledger.as(token)),
      );
      const models = scratch('models.csv', toCsv(modelsOf('performance', 'new')));
      const share = scratch(`${slug}.share`);
      await now(
        'project',
        'create',
        slug,
        models,
        '--title',
        'Modern',
        '--input',
        'performance',
        '--B',
        100,
        '--ledger-format',
        format,
      );
      await now('submit', slug, models);
      await now('share', slug, '--out', share);

      await expect(
        old('submit', slug, models, '--sealed', '--secret', scratch(`${slug}.secret`)),
      ).rejects.toThrow(/sealed summary has format 1.*upgrade|has format 3.*upgrade/);
      await expect(old('submit', slug, models)).rejects.toThrow(
        /batch has format 1.*upgrade|has format 3.*upgrade/,
      );
      await expect(old('export', slug, '--out', scratch(slug))).rejects.toThrow(
        'needs a newer reality-ledger',
      );
      expect(await now('status', slug)).toMatchObject({ size: 2 });

      // A share file is read by the server, so this is the release's own.
      const asTeam = older.as((await release.command(['team', 'create', slug], older.asAdmin())).token);
      await expect(release.command(['import', `${slug}-copy`, share], asTeam)).rejects.toThrow(/share file/);
      await expect(release.command(['import', `${slug}-copy`, share], ledger.as(token))).rejects.toThrow(
        'needs a newer reality-ledger',
      );
    },
  );

  test('it does not list, export, verify or submit to a forward test', async () => {
    const slug = 'ahead';
    const connection = ledger.as(await ledger.newTeam(slug));
    const [old, now] = [await release.client(connection), await today.client(connection)];
    const settings = { input: 'forecast', measure: 'mae', benchmark: 0 };
    const { key } = await now.createForward({ slug, title: 'Ahead', ...settings });
    const models = scratch('ahead.csv', toCsv(modelsOf('performance', 'new')));

    expect((await old.listProjects({ search: slug })).items).toEqual([]);
    for (const attempt of [
      () => old.getEntry(slug, 0),
      () => old.listModels(slug),
      () => old.getStepM(slug),
      () => old.getShareFile(slug),
      () => exportOf(old, slug),
      async () => release.verify(await exportOf(now, slug), { key }),
    ])
      await expect(attempt()).rejects.toThrow(/forward|newer reality-ledger/);
    // The first release refuses these for want of a number of periods, and later ones for the format.
    await expect(old.submit(slug, modelsOf('performance', 'new'))).rejects.toThrow(/undefined|format 3/);
    await expect(release.command(['submit', slug, models], connection)).rejects.toThrow(/undefined|format 3/);

    // A release passes a state on as it comes, so none of a search's figures may be in it.
    const state = await old.getState(slug);
    expect(state).toMatchObject({ kind: 'forward', size: 1, verdict: { basis: 'forward' } });
    expect(['models', 'best', 'V', 'spa', 'holdout'].filter((field) => field in state)).toEqual([]);
  });

  test('its command line takes a project from creation to verification', async () => {
    const { token } = await release.command(['team', 'create', 'typists'], ledger.asAdmin());
    const run = (...args) => release.command(args, ledger.as(token));
    const study = scratch('study.csv', toCsv(studyOf('position')));
    const [first, second] = ['a', 'b'].map((seed) =>
      scratch(`${seed}.csv`, toCsv(modelsOf('position', seed))),
    );
    const [secret, share, folder] = ['secret', 'share', 'export'].map((name) => scratch(name));
    const settings = '--title Typed --input position --target target --measures mean,sharpe --B 200'.split(
      ' ',
    );
    const ifFormat2 = (...flags) => (release.format >= 2 ? flags : []);

    const { key } = await run(
      'project',
      'create',
      'typed',
      study,
      ...settings,
      ...ifFormat2('--cost', 0.001, '--holdout', 30),
    );
    expect(await run('submit', 'typed', first, ...ifFormat2('--search', 'adaptive'))).toMatchObject({
      index: 1,
      state: { models: 3 },
    });
    expect(await run('submit', 'typed', second, '--sealed', '--secret', secret)).toMatchObject({
      index: 2,
      state: { models: 6, verifiedOnly: { models: 3 } },
    });
    expect((await run('reveal', 'typed', 2, second, '--secret', secret)).state.verifiedOnly).toBeUndefined();
    expect(await run('withdraw', 'typed', 1, '--reason', 'A day early')).toMatchObject({
      state: { models: 3, includingWithdrawn: { models: 6 } },
    });
    await run('share', 'typed', '--out', share);
    expect(await run('import', 'retyped', share)).toMatchObject({ state: { models: 3 } });
    const early = scratch('early.csv', toCsv(studyOf('position', 90)));
    expect(await run('test', 'block-length', early, '--record', 'typed')).toMatchObject({ index: 5 });
    expect(await run('project', 'close', 'typed')).toMatchObject({ index: 6 });
    await run('export', 'typed', '--out', folder);

    const audit = await run('verify', folder, '--key', key);
    expect(audit).toMatchObject({ size: 7, closed: true, rescored: 6, tests: [{ test: 'block-length' }] });
    expect(await run('status', 'typed')).toMatchObject(promised(release, audit.states[0]));
  });
});
