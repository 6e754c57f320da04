import { callsOf, controlClock, roundsFrom, START } from './forward.ts';
import { form, previewAndConfirm } from './held-story.ts';
import { type Onlooker, ROLES } from './onlooker.ts';
import { witnessNamed } from './witness.ts';

// Every kind of write, on forward tests in which two teams that are not onlookers send predictions that are either
// calm or wild. Those of rounds past their deadline are the same in both, unless the round was dropped before it.

const P = '/v1/projects/{slug}';
const OWNER = ['owner'];

export const FORWARD_TESTS = {
  trading: { input: 'weight', measure: 'mean', reach: 0.1, cost: 0.001, visibility: 'public' },
  hub: { input: 'forecast', measure: 'pinball', quantiles: [0.1, 0.9], visibility: 'private' },
};

/** Rounds 0 and 1 get scored, round 2 is due, and this one is the first that is still open. */
export const OPEN_ROUND = 3;

/** Each form that asks first shows a preview, which is where a score could leak. */
async function useForms(onlooker: Onlooker, slug) {
  const request = (fields, file = undefined) => ({ params: { slug }, body: form(fields, file) });
  const send = (page, ...sent) => onlooker.send(`POST /projects/{slug}/${page}`, request(...sent));
  const confirm = (page, ...sent) =>
    previewAndConfirm(onlooker, `POST /projects/{slug}/${page}`, request(...sent));
  const values = { value0: 0.01, value1: 0.02 };
  await previewAndConfirm(
    onlooker,
    'POST /new/forward',
    request({ slug: 'by-form', from: 'weight', reach: 0.1, benchmark: 0 }),
  );
  const [{ period, deadline }] = roundsFrom(5, 1);
  await confirm('schedule', {}, `period,deadline\n${period},${deadline}\n`);
  await send('schedule', { replace: true });
  await confirm('enter', { name: 'typed' });
  await send('predict', { entrant: 'typed', period: 'r3', ...values });
  await send('predict/file', { entrant: 'typed' }, 'period,x,y\nr4,1,0\n');
  await send('outcomes', { period: 'r2', ...values });
  await send('outcomes/file', {}, 'period,x,y\nr2,0.01,-0.01\n');
  await send('outcomes/file', {}, 'period,x,y\nr2,0.01,-0.01\nr3,0.01,-0.01\n');
  await confirm('correct', { period: 'r1', reason: 'Revised', ...values });
  await confirm('correct/file', { reason: 'Revised' }, 'period,x,y\nr1,0.01,-0.01\n');
}

async function tellTest(onlooker: Onlooker, slug, wild) {
  const { server, tokens } = onlooker;
  const clock = await controlClock(server.ledger.db);
  const post = (route, body, roles = ROLES, query = '') =>
    onlooker.send(`POST ${route}`, { params: { slug }, body, roles, query });
  const settings = { kind: 'forward', slug, title: 'A forward test', series: ['x', 'y'], benchmark: 'sent' };
  await post('/v1/projects', { ...settings, ...FORWARD_TESTS[slug], from: 'weight' }, OWNER);
  const roles = { reader: 'reader', contributor: 'contributor', rival: 'contributor', partner: 'owner' };
  for (const [team, role] of Object.entries(roles))
    await server.client(tokens.owner).setMember(slug, team, role);
  const [rival, partner] = [tokens.rival, tokens.partner].map((token) =>
    callsOf(server, `/v1/projects/${slug}`, token),
  );

  // Wild quantiles cross, and wild weights are as large as the project takes.
  const valuesOf = (x) =>
    slug === 'hub'
      ? [
          [0, x],
          [x, 1],
        ]
      : [x, -x];
  async function sendSecretly(period, isWild) {
    await rival.write('predictions', { period, predictions: { secret: valuesOf(isWild ? 4.8 : 0.25) } });
    await partner.write('predictions', { period, predictions: { benchmark: valuesOf(isWild ? -3 : 0.5) } });
  }

  await post(`${P}/schedule`, { rounds: roundsFrom(0, 3) });
  await rival.write('entrants', { name: 'secret' });
  await post(`${P}/entrants`, { name: 'known' });
  await sendSecretly('r0', false);
  await sendSecretly('r1', wild);
  await clock.pass(0);
  await post(`${P}/schedule`, { rounds: roundsFrom(1, 4), replace: true });
  await sendSecretly('r2', false);
  for (const period of ['r3', 'r3', 'r4']) await sendSecretly(period, wild);
  await post(`${P}/predictions`, { predictions: { known: valuesOf(0.1) } });
  await post(`${P}/predictions`, { period: 'r3', predictions: { secret: valuesOf(0.25) } });
  await clock.pass(2);

  const outcome = (period, x) => ({ period, values: [x, 0.01] });
  await post(`${P}/outcomes`, { outcomes: [outcome('r0', 0.02), outcome('r1', -0.01)] });
  await post(`${P}/outcomes`, { outcomes: [outcome('r2', 0.02), outcome('r3', 0.01)] });
  await post(`${P}/corrections`, { outcomes: [outcome('r0', 0.03)], reason: 'Revised' });

  // A file that repeats what the log has is passed over, which must not tell an owner that it has guessed another's values.
  const guess =
    slug === 'hub'
      ? 'series,quantile,value\nx,0.1,0\nx,0.9,0.5\ny,0.1,0.5\ny,0.9,1\n'
      : 'series,value\nx,0.5\ny,-0.5\n';
  await post(
    `${P}/predictions`,
    new Blob([guess], { type: 'text/csv' }),
    OWNER,
    '?entrant=benchmark&period=r4',
  );
  if (slug === 'trading') await useForms(onlooker, slug);

  const [kept, dropped] = ['kept', 'dropped'].map((name) => witnessNamed(name));
  await post(`${P}/witnesses`, { key: kept.key });
  await post('/projects/{slug}/witnesses', form({ key: dropped.key }));
  await onlooker.send(`DELETE ${P}/witnesses/{id}`, { params: { slug, id: dropped.id } });
  await post(`${P}/cosignatures`, kept.note((await rival.get('checkpoint')).text, START));
  return clock;
}

/** Gives the server's clock. */
export async function tellSecretStory(onlooker: Onlooker, { wild }) {
  for (const name of ['rival', 'partner']) onlooker.tokens[name] = (await onlooker.server.team(name)).token;
  let clock: Awaited<ReturnType<typeof controlClock>>;
  for (const slug of Object.keys(FORWARD_TESTS)) clock = await tellTest(onlooker, slug, wild);
  return clock;
}
