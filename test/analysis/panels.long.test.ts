import { expect, test } from 'vitest';
import { dieboldMariano, realityCheck } from '../../sdk/stats.ts';
import { decidingSeries } from '../../src/stats/testing/panel.ts';
import { days } from '../support/models.ts';
import { seededNormal } from '../support/random.ts';

const list = (n, make) => Array.from({ length: n }, (_, k) => make(k));
const percent = (runs, happens) => (100 * list(runs, happens).filter(Boolean).length) / runs;

test('averaging by cluster mends the false findings of rows that share one', () => {
  const normal = seededNormal('clusters');
  const [passages, questions] = [40, 16];
  const passage = list(passages * questions, (row) => `p${Math.floor(row / questions)}`);
  // Each model finds some passages hard, and none is better than another.
  const scores = () =>
    list(passages, () => normal()).flatMap((ease) => list(questions, () => +(ease + normal() > 0)));
  const files = list(400, () => ({
    base: scores(),
    ...Object.fromEntries(list(5, (k) => [`m${k}`, scores()])),
  }));
  const rate = (extra, options) =>
    percent(files.length, (k) => {
      const data = { ...files[k], ...extra };
      return (
        realityCheck({ data, input: 'performance', benchmark: 'base', B: 199, seed: k + 1, q: 1, ...options })
          .pValue <= 0.05
      );
    });
  const [byRow, byCluster] = [
    rate({}, {}),
    rate({ passage }, { periodColumn: 'passage', averageOver: 'passage' }),
  ];
  console.log({ byRow, byCluster });
  expect(byRow).toBeGreaterThan(25);
  expect(byCluster).toBeLessThan(8.3);
});

test('series of like size seldom get the warning that one decides', () => {
  const normal = seededNormal('like sizes');
  const student = () => normal() / Math.sqrt((normal() ** 2 + normal() ** 2 + normal() ** 2) / 3);
  const clustered = (n) => {
    let level = 0;
    return list(n, () => {
      level = 0.95 * level + 0.15 * normal();
      return Math.exp(level) * normal();
    });
  };
  const designs = { normal: (n) => list(n, () => normal()), student: (n) => list(n, student), clustered };
  const warns = (errors, sizes, n) =>
    decidingSeries(
      sizes.map(String),
      sizes.map((size) => errors(n).map((e) => (size * e) ** 2)),
    );
  for (const [name, errors] of Object.entries(designs)) {
    const shapes = [2, 3, 5, 10].flatMap((series) => [12, 40, 120].map((n) => [series, n]));
    const alarms = percent(200 * shapes.length, (k) => {
      const [series, n] = shapes[k % shapes.length];
      return warns(
        errors,
        list(series, () => 1.5 ** Math.tanh(normal())),
        n,
      );
    });
    const found = percent(25 * shapes.length, (k) => {
      const [series, n] = shapes[k % shapes.length];
      return warns(
        errors,
        list(series, (j) => (j === 0 ? 100 : 1)),
        n,
      );
    });
    console.log(name, { alarms, found });
    expect(alarms).toBeLessThan(2);
    expect(found).toBeGreaterThan(95);
  }
});

test('divisors from few periods favour the benchmark, and never the candidate', () => {
  const normal = seededNormal('divisors');
  for (const [series, n] of [
    [10, 100],
    [100, 20],
  ]) {
    const periods = list(series, () => days(n)).flat();
    const id = list(series * n, (row) => Math.floor(row / n));
    const results = list(200, () => {
      const [a, b] = list(2, () => id.map(() => normal()));
      return dieboldMariano({
        periods,
        data: { id, a, b },
        benchmarkError: 'a',
        candidateError: 'b',
        averageOver: 'id',
        relative: true,
      });
    });
    const [candidate, benchmark] = [1, -1].map((side) =>
      percent(
        results.length,
        (k) =>
          results[k].pValue <= 0.05 &&
          side * (results[k].meanLoss.benchmark - results[k].meanLoss.candidate) > 0,
      ),
    );
    console.log({ series, n, candidate, benchmark });
    expect(candidate).toBeLessThan(5);
    expect(results[0].warnings.join().includes('favour the benchmark')).toBe(benchmark > 10);
  }
});
