import { EigenvalueDecomposition } from 'ml-matrix';
import { dot } from '../regression/long-run-variance.ts';

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

/** Σ weightⱼ·vectorⱼ. */
export function combine(vectors: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const [j, vector] of vectors.entries()) {
    for (let i = 0; i < sum.length; i++) sum[i] += weights[j] * vector[i];
  }
  return sum;
}

function times(rows: readonly Float64Array[], vector: Float64Array): Float64Array {
  const product = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) product[i] = dot(rows[i], vector);
  return product;
}

/** All the eigenpairs of a symmetric matrix, largest first. */
function decompose(rows: readonly Float64Array[]): Eigenpair[] {
  const matrix = rows.map((row) => [...row]);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, j) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(j)) }))
    .sort((a, b) => b.value - a.value);
}

/** Gram-Schmidt in place. False when the vectors are too near dependence for it. */
function orthonormalise(vectors: readonly Float64Array[]): boolean {
  return vectors.every((vector, j) => {
    for (let earlier = 0; earlier < j; earlier++) {
      const other = vectors[earlier];
      const along = dot(vector, other);
      for (let i = 0; i < vector.length; i++) vector[i] -= along * other[i];
    }
    const length = Math.sqrt(dot(vector, vector));
    for (let i = 0; i < vector.length; i++) vector[i] /= length;
    return length > 1e-4;
  });
}

/** Vectors carried beyond those wanted, which widen the gap that sets the speed of convergence. */
export const SPARE = 8;
const ROUNDS = 10;
const STEPS_PER_ROUND = 6;

/**
 * The leading eigenpairs of a correlation matrix: `wanted` accurate ones, then spares for the next call. One more row
 * of data moves them little, so subspace iteration from the `previous` ones is tried before a full decomposition.
 */
export function leadingEigenpairs(
  rows: readonly Float64Array[],
  wanted: number,
  previous?: readonly Eigenpair[],
): Eigenpair[] {
  const afresh = () => decompose(rows).slice(0, wanted + SPARE);
  if (!previous || rows.length <= 2 * previous.length) return afresh();
  let basis = previous.map(({ vector }) => vector);
  for (let round = 0; round < ROUNDS; round++) {
    for (let step = 0; step < STEPS_PER_ROUND; step++) {
      basis = basis.map((vector) => times(rows, vector));
      if (!orthonormalise(basis)) return afresh();
    }
    const images = basis.map((vector) => times(rows, vector));
    const within = decompose(images.map((image) => times(basis, image)));
    const pairs = within.map(({ value, vector }) => ({ value, vector: combine(basis, vector) }));
    const converged = pairs.slice(0, wanted).every(({ value, vector }, j) => {
      const residual = combine([combine(images, within[j].vector), vector], [1, -value]);
      return Math.sqrt(dot(residual, residual)) <= 1e-8 * value;
    });
    if (converged) return pairs;
  }
  return afresh();
}
