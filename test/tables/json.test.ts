import { expect, test } from 'vitest';
import { contentOf, read, refusal } from './files.ts';

const days = '["2020-01-02","2020-01-03"]';

test.each([
  `{"date":${days},"a":[0.5,null],"b":[1,2]}`,
  `{"periods":${days},"a":[0.5,NaN],"b":["1","2"]}`,
  '[{"date":"2020-01-03","b":2},{"date":"2020-01-02","a":0.5,"b":1}]',
  '{"date":"2020-01-02","a":0.5,"b":1}\r{"date":"2020-01-03","b":2}\r',
  `{"data":{"a":[0.5,null],"b":[1,2]},"periods":${days}}`,
  `{"models":[{"name":"a","values":[0.5,null]},{"name":"b","values":[1,2]}],"periods":${days},"note":"NaN {"}`,
  '{"a":{"1577923200000":0.5,"1578009600000":null},"b":{"1577923200000":1,"1578009600000":2}}',
  `{"columns":["a","b"],"index":${days},"data":[[0.5,1],[null,2]]}`,
])('reads %s, whatever the media type', async (text) => {
  const table = await read(text, { mediaType: 'application/x-www-form-urlencoded', fileName: 'x.csv' });
  expect(contentOf(table)).toEqual({ periods: JSON.parse(days), a: [0.5, NaN], b: [1, 2] });
});

test('no name is special', async () => {
  const table = await read('{"data":[1,2],"models":[3,4],"__proto__":[5,6]}');
  expect(table.columns.map(({ name }) => name)).toEqual(['data', 'models', '__proto__']);
  expect(contentOf(await read('{"models":[{"name":"month","values":[1,2]}]}'))).toEqual({ month: [1, 2] });
});

test.each<[string, RegExp]>([
  ['{"a":[1],\n"\\u0061":[2]}', /"a" is repeated at line 2/],
  ['{"models":[{"name":"a","values":[1]},{"name":"a","values":[2]}]}', /"a" is repeated/],
  ['{"a":[1,2],"b":[1]}', /"b" has 1 value, but "a" has 2/],
  ['{"data":{"a":[1,2]},"periods":[1999]}', /1 period for 2 rows/],
  ['{"a":[1,"yes"]}', /"yes" at row 2, column "a"/],
  ['{"a":[1,[2]]}', /row 2, column "a"/],
  ['{"a":[1,-Infinity]}', /row 2, column "a", is too large/],
  ['{"a":[1,', /not valid JSON/],
  ['{"a":1}', /"a" is not a list/],
  ['[]', /no rows/],
])('refuses %s', async (text, message) => {
  await expect(read(text)).rejects.toMatchObject(refusal(message));
});
