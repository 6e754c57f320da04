import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { matchPeriods } from '../../src/tables/periods.ts';
import { days, noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';
import { AWKWARD, cookie, N, PROJECTS, takePartPage } from '../support/take-part.ts';

const server = useSharedServer();
const download = ({ slug, token = undefined }, name) =>
  server.call('GET', `/projects/${slug}/${name}.csv`, { headers: cookie(token) });
const rowsOf = ({ text }) => Papa.parse<string[]>(text, { delimiter: ',', skipEmptyLines: true }).data;
const wordsOf = async (project) => (await takePartPage(server, project)).querySelector('main').textContent;

test('the data has exact doubles, and held values only after the closing', async () => {
  const { target, riskFree } = PROJECTS.weight;
  const project = await server.project({ input: 'weight', ...PROJECTS.weight });
  const read = async () => {
    const [header, ...rows] = rowsOf(await download(project, 'data'));
    expect(header).toEqual(['period', 'benchmark', 'target', 'riskFree']);
    return rows.map((row) => row.map((cell) => (cell === '' ? null : Number(cell))));
  };
  const whole = target.map((value, t) => [t + 1, 1, value, riskFree[t]]);
  expect(await read()).toEqual(whole.map((row, t) => (t < 16 ? row : [t + 1, null, null, null])));
  await project.client.closeProject(project.slug);
  expect(await read()).toEqual(whole);
});

test('a private project gives its data for a cookie on the site and a bearer token in the API, and to nobody else', async () => {
  const project = await server.project({ input: 'forecast', ...PROJECTS.forecast });
  const { slug, token, path } = project;
  const fromSite = await download(project, 'data');
  expect(fromSite.headers.get('content-disposition')).toBe(`attachment; filename="${slug}-data.csv"`);
  expect(rowsOf(fromSite).at(-1)).toEqual(['2020-01-24', '', '']);
  expect((await server.call('GET', `${path}/data`, { token })).text).toBe(fromSite.text);
  const refused = [
    await download({ slug }, 'data'),
    await download({ slug }, 'template'),
    await server.call('GET', `/projects/${slug}/take-part`),
    await server.call('GET', `${path}/data`, { headers: cookie(token) }),
    await server.call('GET', `${path}/data`, { token: (await server.team()).token }),
  ];
  expect(refused.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
});

test('labels are safe for a spreadsheet, and match with or without their apostrophes', async () => {
  const reply = await download(await server.project({ periods: AWKWARD }), 'data');
  const labels = rowsOf(reply)
    .slice(1)
    .map(([label]) => label);
  expect([...reply.bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(labels.slice(0, 10)).toEqual([
    "'=1+1",
    "''=1+1",
    "'@a",
    "'+b",
    "'-c",
    '-3',
    'say "x", y',
    "'tis",
    'été',
    "'＝x",
  ]);
  for (const given of [labels, AWKWARD])
    expect([...matchPeriods(AWKWARD, given.toReversed())]).toEqual([...AWKWARD.keys()].reverse());
  expect(() => matchPeriods(AWKWARD, labels.with(2, "'@z"))).toThrow(/1 period missing \("@a"\)/);
});

test.each([
  ['days', { periods: days(5000) }, 'period'],
  ['numbers around zero', { periods: Array.from({ length: N }, (_, t) => t - 12) }, 'period'],
  ['years', { periods: Array.from({ length: N }, (_, t) => 1990 + t) }, 'period'],
  ['as many numbers as could be dates', { T: 40_000 }, 'order'],
])(
  'a template of %s is refused as it stands, and accepted once filled in',
  async (_, settings, matchedBy) => {
    const project = await server.project(settings);
    const { text } = await download(project, 'template');
    const send = (route, body) =>
      server.call('POST', `${project.path}/${route}`, { token: project.token, body });
    const unfilled = await send('contributions', text);
    expect([unfilled.status, unfilled.json.detail]).toEqual([422, expect.stringContaining('my_model')]);
    const { n } = await project.client.getProject(project.slug);
    const { values } = noise(1, n)[0];
    const filled = text.replace(/,\r\n/g, () => `,${values.pop()}\r\n`);
    expect((await send('validation', filled)).json).toMatchObject({
      names: ['my_model'],
      rows: n,
      matchedBy,
    });
  },
);

test('the page says what the project wants, and what each reader lacks', async () => {
  const contact = '<img src=x> at home';
  const project = await server.project({
    input: 'position',
    ...PROJECTS.position,
    ledgerFormat: 2,
    holdout: 8,
    contact,
  });
  const { slug } = project;
  const anonymous = await wordsOf({ slug });
  for (const words of [
    'the positions (−1, 0 or 1)',
    '24 periods, 2020-01-01 to 2020-01-24',
    'The last 8 periods, from 2020-01-17',
    'for a team and its token',
    `member set ${slug} TEAM contributor`,
    contact,
    '--search adaptive',
  ])
    expect(anonymous).toContain(words);
  expect(await wordsOf({ slug, token: (await server.team()).token })).toContain('may only read this project');
  expect(await wordsOf(project)).toContain(`Your team, ${project.name}, may contribute`);
  expect(await wordsOf(await server.project({ ledgerFormat: 1 }))).not.toContain('adaptive');

  await project.client.closeProject(slug);
  const closed = await wordsOf(project);
  expect(closed).toContain('This project is closed');
  expect(closed).not.toContain('models.csv');
});
