import type { ModelRow, ModelsQuery, PathStep } from '../../../api/search/models.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import { searchPart } from '../../../ledger/search/definition.ts';
import type { Label } from '../../../ledger/search/series/disclosure.ts';
import { countExceedances, pValue } from '../../../stats/snooping/p-values.ts';
import { eachModel, type Scores } from '../../../stats/snooping/scoring/scores.ts';
import { StepDown } from '../../../stats/snooping/step-down.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import type { Summary } from '../../../stats/snooping/summary.ts';

type From = Pick<PathStep, 'entry' | 'team'>;

/** Where a disclosed model is: its position in its contribution, and among the stored scores of its chunk. */
export interface ModelPlace {
  row: ModelRow;
  position: number;
  chunk: { scores: string; position: number };
}

/** One measure's counted models in order of arrival, with the p-value after each. It grows as the log does. */
export class ModelTable {
  readonly measure: Measure;
  /** The entries that it has taken in. */
  size = 1;
  /** Models that count without a row of their own. */
  sealed = 0;
  /** How many of each team's models no longer count. */
  readonly withdrawn = new Map<string, number>();
  /** False once a contribution lacks studentized maxima, without which StepM would not be valid. */
  studentized = true;
  readonly path: PathStep[] = [];
  /** The digests of the rows' series and scores, in order. */
  readonly chunks: { models: number; series: string; scores: string }[] = [];
  readonly #rows: Omit<ModelRow, 'adjustedPValue'>[] = [];
  #adjusted?: ModelRow[];
  readonly #n: number;
  readonly #maxima: Float64Array;
  readonly #stepDown: StepDown;
  #V = -Infinity;

  constructor(definition: Pick<Definition, 'n' | 'B' | 'holdout'>, measure: Measure) {
    const { n, B } = searchPart(definition);
    this.measure = measure;
    this.#n = n;
    this.#maxima = new Float64Array(B).fill(-Infinity);
    this.#stepDown = new StepDown(B);
  }

  /** A rough measure of its memory. */
  get bytes(): number {
    return 600 * this.path.length + this.#maxima.byteLength + this.#stepDown.bytes;
  }

  get rows(): readonly ModelRow[] {
    if (!this.#adjusted) {
      const adjusted = this.#stepDown.adjustedPValues();
      let k = 0;
      // A spread followed by a new field makes rows that V8 reads several times more slowly.
      this.#adjusted = this.#rows.map((row) =>
        Object.assign({}, row, { adjustedPValue: row.t !== null && this.studentized ? adjusted[k++] : null }),
      );
    }
    return this.#adjusted;
  }

  /** Undefined for a number that is sealed, or that no model has. */
  find(number: number): ModelPlace | undefined {
    const { rows } = this;
    const at = rows.findIndex((row) => row.number === number);
    if (at < 0) return undefined;
    const row = rows[at];
    const position = at - rows.findIndex(({ entry }) => entry === row.entry);
    let rest = at;
    for (const { models, scores } of this.chunks) {
      if (rest < models) return { row, position, chunk: { scores, position: rest } };
      rest -= models;
    }
    return undefined;
  }

  addModels(from: From, labels: readonly Label[], scores: Scores): void {
    let next = 0;
    for (const { v: value, draws, studentized } of eachModel(scores)) {
      const { name, params } = labels[next++];
      if (studentized) this.#stepDown.addModel(studentized.t, studentized.w);
      this.#rows.push({
        number: this.#step({ name, ...from, value }, 1, draws),
        name,
        ...(params && { params }),
        ...from,
        value,
        advantage: value / Math.sqrt(this.#n),
        t: studentized?.t ?? null,
        naivePValue: pValue(countExceedances(draws, value), draws.length),
      });
    }
  }

  addSealed(from: From, { models, V, maxima, spa }: Summary): void {
    this.#step({ name: null, ...from, value: V }, models, maxima);
    this.sealed += models;
    if (spa) this.#stepDown.addSealed(spa.upper);
    else this.studentized = false;
  }

  /** The recursion of Sullivan, Timmermann and White, equation 15. Returns the models counted so far. */
  #step(
    added: Pick<PathStep, 'name' | 'team' | 'entry' | 'value'>,
    count: number,
    draws: Float64Array,
  ): number {
    const maxima = this.#maxima;
    for (let i = 0; i < maxima.length; i++) if (draws[i] > maxima[i]) maxima[i] = draws[i];
    this.#V = Math.max(this.#V, added.value);
    this.#adjusted = undefined;
    const models = (this.path.at(-1)?.models ?? 0) + count;
    this.path.push({
      models,
      ...added,
      V: this.#V,
      pValue: pValue(countExceedances(maxima, this.#V), maxima.length),
    });
    return models;
  }
}

export function sortRows(
  rows: readonly ModelRow[],
  { sort, order }: Pick<ModelsQuery, 'sort' | 'order'>,
): ModelRow[] {
  const descending = order ? order === 'desc' : sort === 'value' || sort === 't';
  return rows.toSorted((one, other) => {
    const [a, b] = [one[sort], other[sort]];
    // Many models share a p-value; the stronger comes first.
    if (a === b) return sort.endsWith('PValue') ? (other.t ?? 0) - (one.t ?? 0) : 0;
    if (a === null || b === null) return a === null ? 1 : -1;
    return a < b === descending ? 1 : -1;
  });
}
