import { Accounts } from './accounts.ts';
import type { Cells } from './study.ts';

const NONE = new Float64Array(0);

/** All that the scoreboard remembers of one entrant. */
export class Entrant {
  /** How many arrays `save` gives. */
  static readonly PARTS = 4;

  total: number;
  extraTurnover: number;
  readonly accounts: Accounts;
  /** The weights that it holds, once it has sent any. */
  held: Cells | undefined;
  #allowances: Float64Array;

  constructor(horizon: number, saved?: readonly Float64Array[]) {
    const [sums, accounts, held, allowances] = saved ?? [];
    [this.total, this.extraTurnover] = sums ?? [0, 0];
    this.accounts = new Accounts(horizon, accounts);
    this.held = held?.length ? held : undefined;
    this.#allowances = allowances ?? NONE;
  }

  /** What each series has had of its allowance so far, to be added to. */
  allowances(seriesCount: number): Float64Array {
    if (this.#allowances.length === 0) this.#allowances = new Float64Array(seriesCount);
    return this.#allowances;
  }

  heaviest(): { series: number; share: number } {
    const allowances = this.#allowances;
    let sum = 0;
    let series = 0;
    for (let k = 0; k < allowances.length; k++) {
      sum += allowances[k];
      if (allowances[k] > allowances[series]) series = k;
    }
    return { series, share: sum > 0 ? allowances[series] / sum : 0 };
  }

  save(): ArrayLike<number>[] {
    return [[this.total, this.extraTurnover], this.accounts.save(), this.held ?? NONE, this.#allowances];
  }
}
