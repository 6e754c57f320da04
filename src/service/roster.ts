import type { ModelRow, PathStep } from '../api/models.ts';
import type { Definition } from '../ledger/definition.ts';
import { countExceedances, pValue } from '../stats/snooping/p-values.ts';
import type { Scores } from '../stats/snooping/scorer.ts';
import { standardError } from '../stats/snooping/summary.ts';

/** One measure's counted models in order of arrival, with the p-value after each. It grows as the log does. */
export class Roster {
  /** The entries that it has taken in. */
  size = 1;
  readonly rows: ModelRow[] = [];
  readonly path: PathStep[] = [];
  readonly #n: number;
  readonly #maxima: Float64Array;
  #V = -Infinity;
  #models = 0;

  constructor({ n, B }: Pick<Definition, 'n' | 'B'>) {
    this.#n = n;
    this.#maxima = new Float64Array(B).fill(-Infinity);
  }

  /** A rough measure of its memory. */
  get bytes(): number {
    return 400 * this.path.length + this.#maxima.byteLength;
  }

  addModels(from: { entry: number; team: string }, names: readonly string[], { v, d }: Scores): void {
    const B = this.#maxima.length;
    names.forEach((name, k) => {
      const draws = d.subarray(k * B, (k + 1) * B);
      const value = v[k];
      const omega = standardError(draws);
      this.#step({ name, ...from, value }, 1, draws);
      this.rows.push({
        number: this.#models,
        name,
        ...from,
        value,
        advantage: value / Math.sqrt(this.#n),
        t: omega > 0 ? value / omega : null,
        naivePValue: pValue(countExceedances(draws, value), B),
      });
    });
  }

  /** The recursion of Sullivan, Timmermann and White, equation 15. */
  #step(
    added: Pick<PathStep, 'name' | 'team' | 'entry' | 'value'>,
    models: number,
    draws: Float64Array,
  ): void {
    const maxima = this.#maxima;
    for (let i = 0; i < maxima.length; i++) if (draws[i] > maxima[i]) maxima[i] = draws[i];
    this.#V = Math.max(this.#V, added.value);
    this.#models += models;
    const p = pValue(countExceedances(maxima, this.#V), maxima.length);
    this.path.push({ models: this.#models, ...added, V: this.#V, pValue: p });
  }
}
