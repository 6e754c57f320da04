import { expect, test } from 'vitest';
import { fredMdShares, hasFredMd } from '../../../bench/replicate/boot-pick/fred-md.ts';
import { replications } from '../../../bench/replicate/boot-pick/index.ts';
import { breakDates, simulateTables } from '../../../bench/replicate/boot-pick/null-tables.ts';
import { misses } from '../../../bench/replicate/table.ts';
import { supWaldPValue, waldPValue } from '../../../src/stats/forecast-break/andrews.ts';
import { estimatedDateLaw, KNOWN_DATE_LAW } from '../../../src/stats/forecast-break/null-law.ts';
import { criticalValue } from '../../../src/stats/forecast-break/numerics.ts';
import { COMPARISONS, TRIMS } from '../../../src/stats/forecast-break/table-layout.ts';

test('a known date has the critical value of χ²(1, 1)', () => {
  expect(criticalValue(KNOWN_DATE_LAW.pValueOfW, 0.05)).toBeCloseTo(7.0, 2);
});

test.for([
  ['postBreak', [3.44, 2.53, 1.68]],
  ['shrinkage', [3.28, 2.35, 1.49]],
] as const)('ζ^½ of %s at trim 0.05', ([comparison, sizes]) => {
  for (const [i, date] of [0.15, 0.5, 0.85].entries())
    expect(Math.abs(estimatedDateLaw(0.05, comparison, date).size - sizes[i])).toBeLessThan(0.05);
});

test('p-values fall steadily from 1 to 0, at every date', () => {
  const laws = TRIMS.flatMap((trim) =>
    COMPARISONS.flatMap((comparison) =>
      breakDates(trim).map((date) => estimatedDateLaw(trim, comparison, date)),
    ),
  );
  const roots = Array.from({ length: 50 }, (_, i) => i / 4);
  for (const law of laws) {
    for (const ps of [
      roots.map((r) => law.pValueOfW(r * r)),
      roots.map((r) => law.pValueOfS(1.25 * r - 5)),
    ]) {
      expect(ps.every((p, i) => p < (ps[i - 1] ?? 1))).toBe(true);
      expect(ps[0]).toBeGreaterThan(0.99);
      expect(ps[49]).toBeLessThan(1e-10);
    }
  }
});

test('a short run of the generator agrees with the fixed tables', () => {
  const tables = simulateTables(0.15, [0.15, 0.5, 0.85], 4000);
  for (const comparison of COMPARISONS) {
    for (const { date, size, error, rootW } of tables[comparison]) {
      const law = estimatedDateLaw(0.15, comparison, date);
      expect(Math.abs(size - law.size)).toBeLessThan(3 * error);
      expect(Math.abs(law.pValueOfW(rootW[6] ** 2) - 0.5)).toBeLessThan(0.06);
    }
  }
});

// SciPy's chi2.sf.
test.for([
  [3.84, 1, 0.0500435212487],
  [5, 2, 0.0820849986239],
  [30, 7, 9.49597250813e-5],
  [250, 200, 0.00937913166883],
])('the Wald p-value of %d with %d degrees', ([x, degrees, p]) => {
  expect(waldPValue(x, degrees) / p).toBeCloseTo(1, 9);
});

// From the eigenvalues of the diffusion, stopped at x, on a grid of 4,000 cells in SciPy.
test.for([
  [8.85, 1, 0.15, 0.0502684],
  [2, 1, 0.15, 0.809289],
  [13, 2, 0.05, 0.0502243],
  [25, 5, 0.15, 0.00449019],
  [25, 20, 0.05, 0.957085],
])('the sup-Wald p-value of %d with %d degrees at trim %d', ([x, degrees, trim, p]) => {
  expect(supWaldPValue(x, degrees, trim) / p).toBeCloseTo(1, 3);
});

test('the sup-Wald p-value is a probability at the extremes', () => {
  for (const degrees of [1, 2, 201]) {
    expect(supWaldPValue(0, degrees, 0.15)).toBe(1);
    expect(supWaldPValue(1099, degrees, 0.15)).toBeGreaterThan(0);
    expect(supWaldPValue(1099, degrees, 0.05)).toBeLessThan(1e-100);
    expect(supWaldPValue(1e300, degrees, 0.15)).toBe(0);
  }
});

test.for([
  ['boot-pick-3', 0.025, 336],
  ['boot-pick-7', 0.1, 195],
  ['boot-pick-8', 0.1, 195],
] as const)('a quick cut of %s', ([id, effort, count]) => {
  const cells = replications.filter((each) => each.id === id).flatMap((each) => [...each.run(effort)]);
  expect(cells).toHaveLength(count);
  expect(cells.filter((cell) => /critical|ζ/.test(cell.label) && misses(cell))).toEqual([]);
  // Among hundreds of simulated rates, a few fall outside three standard errors by chance.
  expect(cells.filter(misses).length).toBeLessThan(0.03 * count);
});

test.skipIf(!hasFredMd)('a twentieth of the FRED-MD windows gives the shares within sampling error', () => {
  const cells = [...fredMdShares(0.05)];
  expect(cells).toHaveLength(3);
  for (const { paper, ours } of cells)
    expect(Math.abs(ours - paper)).toBeLessThan(3 * Math.sqrt((paper * (1 - paper)) / 870));
});
