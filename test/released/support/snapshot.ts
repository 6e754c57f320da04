import type { Release } from '../releases.ts';
import type { Connection } from './package.ts';

export async function get({ url, token }: Connection, path: string): Promise<Buffer> {
  const response = await fetch(url + path, { headers: token ? { authorization: `Bearer ${token}` } : {} });
  if (!response.ok) throw new Error(`GET ${path} answered ${response.status}: ${await response.text()}`);
  return Buffer.from(await response.arrayBuffer());
}

export const getJson = async (connection: Connection, path: string) =>
  JSON.parse(String(await get(connection, path)));

/** All that a server says of a project, by path: what is fixed to the byte, and the JSON replies. */
export async function snapshotOf(
  connection: Connection,
  slug: string,
  exported: Iterable<string>,
  { format }: Release,
) {
  const project = `/v1/projects/${slug}`;
  const { size, measures } = await getJson(connection, project);
  const indexes = Array.from({ length: size }, (_, index) => index);
  const views = ['state', 'entries', 'models', 'path', 'stepm', 'confidence-set'];
  if (format >= 2) {
    const [{ number }] = (await getJson(connection, `${project}/models?sort=number`)).items;
    views.push('teams', `models/${number}`, `models/${number}/series`);
  }
  const bytePaths = [
    '/key',
    '/checkpoint',
    '/resamples',
    ...indexes.flatMap((index) => [`/entries/${index}`, `/checkpoint?size=${index + 1}`]),
    ...[...exported].filter((path) => path.startsWith('blobs/')).map((path) => `/${path}`),
  ];
  const replyPaths = [
    '',
    '/members',
    '/state',
    ...indexes.flatMap((index) => [`/entries/${index}/receipt`, `/consistency?from=${index + 1}`]),
    ...measures.flatMap((measure) => [
      ...indexes.map((index) => `/state?measure=${measure}&size=${index + 1}`),
      ...views.map((view) => `/${view}?measure=${measure}`),
    ]),
  ];

  const bytes: Record<string, string> = {};
  const replies: Record<string, unknown> = {};
  // Latin-1 keeps every byte, and leaves a difference in text readable.
  for (const path of bytePaths) bytes[path] = (await get(connection, project + path)).toString('latin1');
  for (const path of replyPaths) replies[path] = await getJson(connection, project + path);
  return { bytes, replies };
}
