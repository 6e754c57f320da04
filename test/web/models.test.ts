import { parseHTML } from 'linkedom';
import Papa from 'papaparse';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../support/command.ts';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
const ODD_NAME = '<i>a=b</i>, "c"';
const ODD_VALUE = '</text><b>&lt;0.12345,';
const grid = [1, 2, 5].flatMap((fast) => [10, 50, 200].map((slow) => ({ kind: 'Cross', fast, slow })));
/** Each advantage is a quarter less than the last, from 1.1, but for a peak of 3.3 at fast 2 and slow 50. */
const models = [
  ...grid,
  { [ODD_NAME]: ODD_VALUE, on: true, fast: '1..2' },
  { [ODD_NAME]: '=1+1', on: false },
  undefined,
].map((params, k) => ({
  name: `Rule ${k + 1}`,
  params,
  values: Array.from({ length: 24 }, (_, t) => (k === 4 ? 3.3 : 1.1 - k / 4) + (t % 2 ? 1 : -1)),
}));
let project;
let other;

beforeAll(async () => {
  project = await server.project({ visibility: 'public' });
  other = await server.team();
  await project.client.setMember(project.slug, other.name, 'contributor');
  await project.client.submit(project.slug, models);
  await other.client.submit(project.slug, [{ ...noise(1, 24, 1, -9)[0], params: { fast: 2, late: 1 } }]);
});

const numbers = async (query) =>
  (await project.client.listModels(project.slug, { sort: 'number', ...query })).items.map(
    (row) => row.number,
  );
const get = (path, query = {}) =>
  server.call('GET', `/projects/${project.slug}${path}?${new URLSearchParams(query)}`);
const pageAt = async (query) => parseHTML((await get('/models', query)).text).document;
const texts = (document, selector) =>
  [...document.querySelectorAll(selector)].map((each) => each.textContent);

test.each([
  [{ search: 'rULE 1' }, [1, 10, 11, 12]],
  [{ search: 'cross', where: ['slow=50'] }, [2, 5, 8]],
  [{ search: '200' }, [3, 6, 9]],
  [{ where: ['fast=2.0'] }, [4, 5, 6, 13]],
  [{ where: ['fast=2..', ' slow = ..50'] }, [4, 5, 7, 8]],
  [{ where: ['fast=1', 'fast=5', 'slow=1e1..10'] }, [1, 7]],
  [{ where: ['fast=1..2'] }, [10]],
  [{ where: ['on=false'] }, [11]],
  [{ where: [`${ODD_NAME}=${ODD_VALUE}`] }, [10]],
  [{ where: ['fast=3'] }, []],
  [{ where: ['fast=2'], size: 2 }, [4, 5, 6]],
  [{ sortParam: 'slow', order: 'desc' }, [3, 6, 9, 2, 5, 8, 1, 4, 7, 10, 11, 12, 13]],
])('%j selects %j', async (query, expected) => {
  expect(await numbers(query)).toEqual(expected);
});

test('a filter counts and pages its own models, and leaves their p-values alone', async () => {
  const all = await project.client.listModels(project.slug);
  expect(
    await project.client.listModels(project.slug, { team: project.name, where: ['fast=2'], limit: 2 }),
  ).toEqual({
    items: [5, 4].map((number) => all.items.find((row) => row.number === number)),
    total: 3,
    next: 2,
    warnings: [],
    notices: [],
  });
  expect(await numbers({ team: other.name })).toEqual([13]);
});

test.each([
  [
    { where: 'fats=2' },
    /where: no model has the parameter "fats"; the parameters are "fast", "kind", "slow"/,
  ],
  [{ where: 'late=1', size: '2' }, /no model has the parameter "late"/],
  [{ sortParam: 'constructor' }, /sortParam: no model has/],
  [{ where: 'fast>=2' }, /must be NAME=VALUE or NAME=LOW..HIGH/],
  [{ where: 'fast=a..b' }, /nor a range of numbers/],
  [{ where: 'fast=5..1' }, /lower end first/],
])('%j is refused in the API, and beside the form', async (query, message) => {
  const reply = await server.call('GET', `${project.path}/models?${new URLSearchParams(query)}`);
  expect([reply.status, reply.json.detail]).toEqual([422, expect.stringMatching(message)]);
  const page = await get('/models', query);
  expect(page.status).toBe(422);
  expect(texts(parseHTML(page.text).document, '.model-filter ~ .refusal')).toEqual([reply.json.detail]);
});

test('the command filters, and prints parameters', async () => {
  const { stdout } = await run([
    'models',
    project.slug,
    '--url',
    server.url,
    '--where',
    'fast=2',
    '--where',
    'slow=20..',
    '--sort-param',
    'slow',
  ]);
  expect(stdout.trim().split('\n').slice(1)).toEqual([
    expect.stringMatching(/^Rule 5 .*fast=2, kind=Cross, slow=50$/),
    expect.stringMatching(/^Rule 6 .*slow=200$/),
  ]);
});

test('the heat map shows a lone peak, and the ring is on it', async () => {
  const page = await pageAt({ where: 'kind=Cross' });
  const cells = [...page.querySelectorAll('.wide .cells rect')];
  // Row by row from the bottom: slow rises with the row, and fast with the column.
  expect(cells.map((cell) => cell.textContent.split(',')[0]).join(' ')).toBe(
    '1.10 0.350 −0.400 0.850 3.30 −0.650 0.600 −0.150 −0.900',
  );
  expect(cells.map((cell) => cell.getAttribute('class')).join(' ')).toBe(
    'ahead-2 ahead-1 behind-1 ahead-2 ahead-5 behind-1 ahead-1 behind-1 behind-2',
  );
  const at = (element, name) => Number(element.getAttribute(name));
  const ring = page.querySelector('.wide .halo');
  expect(at(ring, 'cx')).toBe(at(cells[4], 'x') + at(cells[4], 'width') / 2);
  expect(at(ring, 'cy')).toBe(at(cells[4], 'y') + at(cells[4], 'height') / 2);
  expect(texts(page, 'figcaption')[1]).toContain('the median of the 8 cells next to it is 0.100 a period');
});

test('a shared cell shows the best of its models, or their median', async () => {
  const cells = async (cell) =>
    texts(await pageAt({ where: 'kind=Cross', x: 'fast', y: 'kind', cell }), '.cells title');
  expect((await cells(''))[1]).toBe('3.30, of 3 models');
  expect((await cells('median'))[1]).toBe('0.350, of 3 models');
});

test('parameters stay text in the figures, the form and the table', async () => {
  const page = await pageAt({ x: ODD_NAME, y: 'on' });
  expect(texts(page, '.wide svg text')).toEqual(expect.arrayContaining([ODD_NAME, ODD_VALUE]));
  expect(texts(page, 'label')).toContain(ODD_NAME);
  expect(page.querySelectorAll('main i, svg b, td b, [style]').length).toBe(0);
});

test('the form, sent as it stands, asks the same question, and links keep a past state', async () => {
  const where = Papa.unparse([['slow=10..50', 'fast=2', 'fast=5']]);
  const page = await pageAt({ where, size: '2', sort: 'number' });
  const sent = [...page.querySelectorAll('.model-filter [name]')].map((field) => [
    field.getAttribute('name'),
    (field.querySelector('[selected]') ?? field).getAttribute('value') ?? '',
  ]);
  const links = [...(await pageAt(sent)).querySelectorAll('td.wordy a')].map((a) => a.getAttribute('href'));
  expect(links).toEqual(
    [4, 5, 7, 8].map((number) => `/projects/${project.slug}/models/${number}?measure=mean&size=2`),
  );
  expect(
    texts(
      await pageAt([
        ['where', ''],
        ['where', 'on=true'],
      ]),
      'td.wordy a',
    ),
  ).toEqual(['Rule 10']);
});

test('the download follows the filter, with a column for each parameter', async () => {
  const link = (await pageAt({ where: 'on=true,on=false' })).querySelector('#matches a[href*=".csv"]');
  const { text } = await server.call('GET', link.getAttribute('href'));
  expect(Papa.parse(text, { header: true, skipEmptyLines: true }).data).toMatchObject([
    { number: '10', [`params.${ODD_NAME}`]: ODD_VALUE, 'params.on': 'true', 'params.fast': '1..2' },
    { number: '11', [`params.${ODD_NAME}`]: "'=1+1", 'params.on': 'false', 'params.fast': '' },
  ]);
});
