import { expect, test } from 'vitest';
import { run, useScratch } from '../support/command.ts';
import { days, figures, noise, toCsv } from '../support/models.ts';
import { unique, useSharedServer } from '../support/server.ts';
import { SPELLINGS, spell } from '../tables/spellings.ts';

const server = useSharedServer();
const scratch = useScratch();
const periods = days(24);
const columns = noise(3).map(({ values }, k) => ({
  name: `m${k}`,
  values: values.map((x) => Number(x.toFixed(4))),
}));

function postForm(path, token, bytes, fields = {}, headers = {}) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  body.set('file', new Blob([bytes]), 'upload');
  return fetch(server.url + path, {
    method: 'POST',
    body,
    headers: { authorization: `Bearer ${token}`, ...headers },
  }).then((reply) => reply.json());
}

test('every spelling gives one state, over HTTP and through check', async () => {
  const { path, token, client, slug } = await server.project({ periods });
  const { state } = await client.submit(slug, columns);
  const recorded = JSON.parse((await client.getReceipt(slug, 1)).entry).disclosed;
  for (const name of Object.keys(SPELLINGS)) {
    const bytes = await spell(name, { periods, columns });
    const { json } = await server.call('POST', `${path}/contributions`, { token, body: bytes });
    const { params, ...disclosed } = JSON.parse(json.receipt.entry).disclosed;
    expect(Boolean(params)).toBe(name === 'two header rows');
    expect([name, disclosed, json.reading.rowsUsed]).toEqual([name, recorded, 24]);
    const checked = await run([
      'check',
      scratch('table', bytes),
      '--input',
      'performance',
      '--B',
      100,
      '--seed',
      'tests',
      '--json',
    ]);
    expect(figures(JSON.parse(checked.stdout))).toEqual(figures(state));
  }
  expect(
    (await postForm(`${path}/contributions`, token, toCsv(columns, periods), { columns: 'm1' })).reading
      .columnsUsed,
  ).toBe(1);
});

test('a project comes from one file of prices, alike by form, raw body, SDK and command', async () => {
  const { token, client } = await server.team();
  const prices = days(12).map((_, t) => (t === 5 ? '.' : 100 + t * t));
  const file = Buffer.from(
    toCsv(
      [
        { name: 'close', values: prices },
        { name: 'unused', values: prices.map(() => '') },
      ],
      days(12),
    ),
  );
  const fields = {
    title: 'Prices',
    input: 'position',
    price: 'close',
    dropMissing: true,
    from: '2020-01-03',
  };
  const flags = [
    '--title',
    'Prices',
    '--input',
    'position',
    '--price',
    'close',
    '--drop-missing',
    '--from',
    '2020-01-03',
    '--json',
  ];
  const replies = [
    await postForm('/v1/projects', token, file, { ...fields, slug: unique('p') }),
    (
      await server.call('POST', `/v1/projects?${new URLSearchParams({ ...fields, slug: unique('p') })}`, {
        token,
        body: file,
      })
    ).json,
    await client.createProjectFromFile(file, { ...fields, slug: unique('p') }),
    JSON.parse(
      (
        await run(['project', 'create', unique('p'), scratch('prices.csv', file), ...flags], {
          LEDGER_URL: server.url,
          LEDGER_TOKEN: token,
        })
      ).stdout,
    ),
  ];
  for (const reply of replies) {
    expect(reply).toMatchObject({
      n: 9,
      periods: days(12).slice(2).toSpliced(3, 1),
      reading: { returnsOf: 'close' },
    });
    expect([reply.target[0], reply.target[3]]).toEqual([104 / 101 - 1, 136 / 116 - 1]);
  }
  expect(
    (await postForm('/v1/projects', token, file, { ...fields, slug: 'gap', dropMissing: false })).detail,
  ).toMatch(/"close".*2020-01-06/);
});

test('a form sent again with its key is a repeat, although its boundary differs', async () => {
  const { path, token } = await server.project();
  const send = (text) => postForm(`${path}/contributions`, token, text, {}, { 'idempotency-key': 'k' });
  expect([(await send(toCsv(columns))).index, (await send(toCsv(columns))).index]).toEqual([1, 1]);
  expect((await send(toCsv(columns.slice(1)))).status).toBe(422);
});

test.each([
  ['seconds since 1970', (t) => String(946_684_800 + 86_400 * t)],
  ['fractional years', (t) => String(2001 + t / 4)],
])('a project that keeps %s as labels still takes files with them', async (_, label) => {
  const labels = Array.from({ length: 24 }, (_, t) => label(t));
  const { path, token, created } = await server.project({ periods: labels });
  expect(created.periods).toEqual(labels);
  const { json } = await server.call('POST', `${path}/contributions`, {
    token,
    body: toCsv(columns, labels),
  });
  expect(json.detail ?? json.state.models).toBe(columns.length);
});
