import { days, noise } from './models.ts';

export const positions = (count, seed) =>
  noise(count, 24, seed).map(({ name, values }) => ({
    name,
    values: values.map((x) => (Math.abs(x) < 0.4 ? 0 : Math.sign(x))),
  }));

export const POSITION_PROJECT = {
  input: 'position',
  measures: ['mean', 'sharpe'],
  target: noise(1, 24, 'returns')[0].values.map((y) => y / 100),
  periods: days(24),
};

/** Seals and sends models, and hands back the secret with the reply. */
export async function sendSealed({ client, slug }, models, options = {}) {
  let secret;
  const saveSecret = (made) => {
    secret = made;
  };
  return { ...(await client.submitSealed(slug, models, { saveSecret, onWarning() {}, ...options })), secret };
}

/**
 * A project with every kind of entry: 1 disclosed, 2 sealed and revealed at 4, 3 still sealed,
 * 5 disclosed and withdrawn at 6, 7 imported, 8 the closing.
 */
export async function tellStory(server, settings = {}) {
  const project = await server.project({ ...POSITION_PROJECT, ...settings });
  const { client, slug } = project;
  await client.submit(slug, positions(3, 'a'), { note: 'Première “étude”' });
  const { secret } = await sendSealed(project, positions(4, 'b'));
  const stillSealed = await sendSealed(project, positions(5, 'c'));
  await client.reveal(slug, 2, positions(4, 'b'), { secret });
  await client.submit(slug, positions(2, 'd'));
  await client.withdraw(slug, 5, 'Signals were a day early');
  const other = await server.project({ ...POSITION_PROJECT, ...settings, slug: `${slug}-source` });
  await other.client.submit(other.slug, positions(6, 'e'));
  await client.mergeShareFile(slug, await client.getShareFile(other.slug));
  await client.closeProject(slug);
  return { ...project, secret: stillSealed.secret };
}
