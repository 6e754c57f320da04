import { existsSync, readFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { probability, quantity } from '../../src/wording.ts';
import { run, useScratch } from '../support/command.ts';
import { days, noise, toCsv } from '../support/models.ts';

const scratch = useScratch();
const NAME = '<img src=x onerror=alert(1)></style>';
const models = [...noise(300, 90), { ...noise(1, 90, 2, 1)[0], name: NAME }];
const file = scratch('models.csv', toCsv(models, days(90)));

async function reported(path, ...flags) {
  const out = scratch('report.html');
  const args = ['check', path, '--input', 'performance', '--B', 199, '--json', ...flags];
  const [plain, { stdout, status }] = [await run(args), await run([...args, '--report', out])];
  expect({ status, stdout }).toEqual({ status: 0, stdout: plain.stdout });
  const { document } = parseHTML(readFileSync(out, 'utf8'));
  const texts = (selector) =>
    [...document.querySelectorAll(selector)].map((node) => node.textContent.replaceAll('\u00a0', ' '));
  return { reply: JSON.parse(stdout), document, texts };
}

test.each([[[]], [['--holdout', 30]], [['--measure', 'sharpe']], [['--method', 'monte-carlo']]])(
  'a report has the verdict and figures of the reply, and needs nothing else: %j',
  async (flags) => {
    const { reply, document, texts } = await reported(file, '--step-m', ...flags);
    const { advantage, luck, lowerBound } = reply.magnitude;
    expect(texts('.verdict')).toEqual([reply.verdict.text]);
    expect(texts('dd.headline')).toEqual([probability(reply.verdict.pValue)]);
    expect(texts('.amounts .number')).toEqual([advantage, luck, lowerBound].map(quantity));
    expect(texts('[aria-label=Models] tbody tr:first-child td')).toEqual([
      NAME,
      quantity(advantage),
      probability(reply.best.naivePValue),
      probability(reply.stepM.at(-1).adjustedPValue),
    ]);
    expect(texts('figure')).toHaveLength(reply.holdout ? 4 : 3);
    expect(document.querySelectorAll('script, link, img, [src], [href]')).toHaveLength(0);
  },
);

test('a report by group has each group’s verdict', async () => {
  const rows = ['east', 'west'].flatMap((desk) =>
    noise(1, 40, desk)[0].values.map((x, t) => `${days(40)[t]},${desk},${x},${x * x}`),
  );
  const { reply, texts } = await reported(
    scratch('desks.csv', `date,desk,a,b\n${rows.join('\n')}\n`),
    '--by',
    'desk',
  );
  expect(texts('.verdict')).toEqual(reply.groups.map(({ verdict }) => verdict.text));
  expect(texts('h2')).toEqual(expect.arrayContaining(['desk: east', 'desk: west']));
});

test('a report never takes the place of data, and says why it cannot be written', async () => {
  const check = (out) => run(['check', file, '--input', 'performance', '--B', 100, '--report', out]);
  const before = readFileSync(file, 'utf8');
  expect(await check(file)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('must end in .html'),
  });
  expect(readFileSync(file, 'utf8')).toBe(before);
  expect(await check(scratch('absent/r.html'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no such file or folder'),
  });
  expect(existsSync(scratch('absent'))).toBe(false);
});
