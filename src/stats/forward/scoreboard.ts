import { Entrant } from './entrant.ts';
import { forecastMove, forecastStake } from './forecasts.ts';
import { packArrays, unpackArrays } from './packing.ts';
import { plannedPValues } from './planned.ts';
import type { ScoredRound } from './scored-round.ts';
import { NO_STAKE, type Stake } from './stake.ts';
import { openEndedStanding, type Standing, untested } from './standings.ts';
import type { Cells, ForwardStudy, Outcome } from './study.ts';
import { extraTurnover, portfolioOf, weightMove, weightStake } from './weights.ts';

export interface RoundData {
  /** By entrant, in order of entry. The list may grow: a late entrant is one that sent nothing until then. */
  predictions: readonly (Cells | undefined)[];
  /** A `sent` benchmark's prediction, if there was one for this round. */
  benchmark?: Cells;
  outcome: Outcome;
}

/** A round's stakes by entrant, with none for an entrant that sat it out. */
interface Settled {
  stakes: (Stake | undefined)[];
  move: number;
}

const isNumber = (x: number): boolean => !Number.isNaN(x);

/** The running state of a forward test. It takes the rounds in order, and each costs the same. */
export class Scoreboard {
  readonly #study: ForwardStudy;
  readonly #constantBenchmark: Cells | undefined;
  #rounds = 0;
  readonly #entrants: Entrant[] = [];
  /** The last `horizon` outcomes, oldest first, for the benchmark `last`; or the benchmark's last weights. */
  #benchmarkPast: Float64Array[] = [];
  /** A planned test's d′, round by round. */
  readonly #payoffs: Float64Array[] = [];

  constructor(study: ForwardStudy, saved?: Float64Array) {
    this.#study = study;
    if (typeof study.benchmark !== 'string')
      this.#constantBenchmark = Float64Array.from(study.benchmark.flat());
    if (!saved) return;
    const [[rounds, entrants, past], ...arrays] = unpackArrays(saved.slice());
    this.#rounds = rounds;
    for (let k = 0; k < entrants; k++)
      this.#entrants.push(
        new Entrant(study.horizon, arrays.slice(k * Entrant.PARTS, (k + 1) * Entrant.PARTS)),
      );
    const rest = arrays.slice(entrants * Entrant.PARTS);
    this.#benchmarkPast = rest.slice(0, past);
    this.#payoffs = rest.slice(past);
  }

  /** How many rounds have been scored. */
  get rounds(): number {
    return this.#rounds;
  }

  /** Scores the next round. It keeps no hold on the arrays that it is given. */
  score(round: RoundData): ScoredRound {
    const { input, horizon, length } = this.#study;
    if (this.#rounds === length) throw new Error(`The planned test has had its ${length} rounds.`);
    const entrants = this.#entrants;
    while (entrants.length < round.predictions.length) entrants.push(new Entrant(horizon));
    const { stakes, move } = input === 'weight' ? this.#settleWeights(round) : this.#settleForecasts(round);
    const missing = round.outcome.values.reduce((count, y) => count + (isNumber(y) ? 0 : 1), 0);
    const column = () => new Float64Array(entrants.length);
    const scored: ScoredRound = {
      move,
      missing,
      advantage: column(),
      evidence: column().fill(Number.NaN),
      satOut: column(),
      heaviest: column(),
      heaviestShare: column(),
    };
    for (const [k, entrant] of entrants.entries()) {
      const stake = stakes[k] ?? NO_STAKE;
      entrant.total += stake.advantage;
      if (length === undefined) {
        entrant.accounts.bet(this.#rounds, stake);
        scored.evidence[k] = entrant.accounts.evidence(entrant.total);
      }
      const { series, share } = entrant.heaviest();
      scored.advantage[k] = stake.advantage;
      scored.satOut[k] = stakes[k] ? 0 : 1;
      scored.heaviest[k] = series;
      scored.heaviestShare[k] = share;
    }
    if (length !== undefined) this.#payoffs.push(Float64Array.from(stakes, (stake) => stake?.payoff ?? 0));
    this.#rounds++;
    return scored;
  }

  /** By entrant. Once a planned test has all its rounds, this resamples them. */
  standings(): Standing[] {
    const study = this.#study;
    const entrants = this.#entrants;
    if (this.#rounds < (study.length ?? 1)) return entrants.map(({ total }) => untested(total));
    if (study.length === undefined)
      return entrants.map(({ total, accounts }) => openEndedStanding(study, total, accounts.evidence(total)));
    const payoffs = entrants.map((_, k) => Float64Array.from(this.#payoffs, (round) => round[k] ?? 0));
    return plannedPValues(study, payoffs).map((adjustedPValue, k) => ({
      ...untested(entrants[k].total),
      adjustedPValue,
    }));
  }

  /** The whole state, from which the constructor goes on with the same bits. */
  save(): Float64Array {
    return packArrays([
      [this.#rounds, this.#entrants.length, this.#benchmarkPast.length],
      ...this.#entrants.flatMap((entrant) => entrant.save()),
      ...this.#benchmarkPast,
      ...this.#payoffs,
    ]);
  }

  #settleForecasts({ predictions, benchmark: sent, outcome: { values } }: RoundData): Settled {
    const study = this.#study;
    const benchmark = study.benchmark === 'last' ? this.#swapLast(values) : (this.#constantBenchmark ?? sent);
    if (!benchmark?.some(isNumber)) return { stakes: this.#entrants.map(() => NO_STAKE), move: 0 };
    const round = { benchmark, outcome: values };
    const stakes = this.#entrants.map((entrant, k) => {
      const forecast = predictions[k];
      if (!forecast?.some(isNumber)) return undefined;
      return forecastStake(study, round, forecast, entrant.allowances(values.length));
    });
    return { stakes, move: forecastMove(study, round) };
  }

  /** Keeps this round's outcome, and gives that of `horizon` rounds before, if there was one. */
  #swapLast(outcome: Float64Array): Cells | undefined {
    this.#benchmarkPast.push(outcome.slice());
    return this.#benchmarkPast.length > this.#study.horizon ? this.#benchmarkPast.shift() : undefined;
  }

  /** Whoever sends nothing holds its last weights, so nobody hides by falling silent. */
  #settleWeights({ predictions, benchmark: sent, outcome }: RoundData): Settled {
    const study = this.#study;
    const assets = outcome.values.length;
    const [before = new Float64Array(assets)] = this.#benchmarkPast;
    const w0 = this.#constantBenchmark ?? sent?.slice() ?? before;
    this.#benchmarkPast = [w0];
    const benchmark = portfolioOf(study, { weights: w0, before }, outcome);
    let move = weightMove(w0, undefined, outcome);
    const stakes = this.#entrants.map((entrant, k) => {
      const weights = predictions[k]?.slice() ?? entrant.held;
      // Until its first weights an entrant holds the benchmark's, and so has nothing at stake.
      if (!weights) return undefined;
      const portfolio = portfolioOf(study, { weights, before: entrant.held ?? before }, outcome);
      entrant.held = weights;
      move = Math.max(move, weightMove(weights, w0, outcome));
      const extra = extraTurnover(entrant.extraTurnover, portfolio, benchmark);
      const wonBack = entrant.extraTurnover - extra;
      entrant.extraTurnover = extra;
      return weightStake(study, { entrant: portfolio, benchmark, wonBack }, entrant.allowances(assets));
    });
    return { stakes, move };
  }
}
