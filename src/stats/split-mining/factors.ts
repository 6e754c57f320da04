/* Section 5.2: principal components extracted recursively, so that a row's factors use no later row. */
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { dot } from '../regression/long-run-variance.ts';
import { completeColumns, type Dataset, labelOf } from '../testing/dataset.ts';
import { combine, type Eigenpair, leadingEigenpairs } from './eigenvectors.ts';
import type { Options } from './schemas.ts';

/** The paper's ten years of months. */
export const DEFAULT_FACTOR_ROWS = 120;

/**
 * Eigenvectors have no sign, and trade places when their values cross, which would break the regression on them.
 * This is the orthonormal basis of their span that is nearest to the previous loadings (the Procrustes rotation).
 */
function aligned(vectors: Float64Array[], previous: readonly Float64Array[]): Float64Array[] {
  const overlap = new Matrix(vectors.map((vector) => previous.map((other) => dot(vector, other))));
  const { leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(overlap);
  const rotation = leftSingularVectors.mmul(rightSingularVectors.transpose());
  return previous.map((_, j) => combine(vectors, rotation.getColumn(j)));
}

/** Welford's running means and sums of products of deviations. */
function addRow(row: Float64Array, count: number, means: Float64Array, products: Float64Array[]): void {
  const step = row.map((value, i) => value - means[i]);
  for (const [i, sums] of products.entries()) {
    means[i] += step[i] / count;
    const weight = (step[i] * (count - 1)) / count;
    for (let j = 0; j < sums.length; j++) sums[j] += weight * step[j];
  }
}

/**
 * The table with `extra` replaced by its first principal components. A row's value is its score in the columns as
 * standardised over the rows so far; it is missing until there are `factorRows` of them. `from` bounds only the target.
 */
export function withFactors(
  data: Dataset,
  { extra, to, factorRows = DEFAULT_FACTOR_ROWS }: Options,
  factors: number,
): { data: Dataset; extra: string[] } {
  if (factors > extra.length)
    throw new InputError(`factors: ${factors} is more than the ${extra.length} columns of extra.`);
  if (factorRows <= factors)
    throw new InputError(`factorRows: ${factorRows} must be above the ${factors} factors.`);
  const repeated = extra.find((name, j) => extra.indexOf(name) < j);
  if (repeated !== undefined) throw new InputError(`Column ${quoted(repeated)} is named twice in extra.`);
  const made = Array.from({ length: factors }, (_, j) => ({
    name: `principal component ${j + 1}`,
    values: new Float64Array(data.rows).fill(Number.NaN),
  }));
  const taken = made.find(({ name }) => data.columns.some((column) => column.name === name));
  if (taken) throw new InputError(`Column ${quoted(taken.name)} has the name of a factor. Rename it.`);

  const { start, end, columns } = completeColumns(data, extra, { to }, factorRows + 1);
  const means = new Float64Array(extra.length);
  const products = extra.map(() => new Float64Array(extra.length));
  const correlations = extra.map(() => new Float64Array(extra.length));
  let pairs: Eigenpair[] | undefined;
  let loadings: Float64Array[] | undefined;
  for (let count = 1; count <= end - start; count++) {
    const row = Float64Array.from(columns, (column) => column[count - 1]);
    addRow(row, count, means, products);
    if (count < factorRows) continue;
    const at = start + count - 1;
    const lengths = means.map((_, i) => Math.sqrt(products[i][i]));
    const flat = lengths.indexOf(0);
    if (flat >= 0)
      throw new InputError(`Column ${quoted(extra[flat])} is constant up to ${labelOf(data, at)}.`);
    for (const [i, into] of correlations.entries()) {
      for (let j = 0; j < into.length; j++) into[j] = products[i][j] / (lengths[i] * lengths[j]);
    }
    pairs = leadingEigenpairs(correlations, factors, pairs);
    if (pairs[factors - 1].value < 1e-10)
      throw new InputError(`factors: extra has fewer than ${factors} components up to ${labelOf(data, at)}.`);
    const vectors = pairs.slice(0, factors).map(({ vector }) => vector);
    loadings = loadings ? aligned(vectors, loadings) : vectors;
    const scores = row.map((value, i) => (Math.sqrt(count) * (value - means[i])) / lengths[i]);
    for (const [j, loading] of loadings.entries()) made[j].values[at] = dot(loading, scores);
  }
  return { data: { ...data, columns: [...data.columns, ...made] }, extra: made.map(({ name }) => name) };
}
