import type { FormOptions } from '../../../src/stats/forecasts/forms.ts';
import type { Random } from '../../../src/stats/random.ts';

/** One of the paper's data-generating processes at one setting. A sample has T + 1 rows, which make T pairs. */
export interface Design {
  name: string;
  /** Whether the variances are Newey-West's. */
  robust: boolean;
  model: FormOptions;
  draw(random: Random): Record<string, Float64Array>;
}

/** Rows drawn and dropped, so that a sample starts near the stationary law. */
const BURN_IN = 200;

/**
 * Section 5.1: a return on a persistent predictor whose shocks have correlation −0.8 with its own. The text shows
 * no intercept, but the printed rates agree with fitting one in both models.
 */
export function returnsDesign({
  T,
  phi,
  beta = 0,
  arch = false,
}: {
  T: number;
  phi: number;
  beta?: number;
  arch?: boolean;
}): Design {
  return {
    name: `phi=${phi} T=${T} beta=${beta}${arch ? ' ARCH' : ''}`,
    robust: arch,
    model: { target: 'y', base: [], extra: ['x'], arLags: 0, intercept: true, horizon: 1 },
    draw(random) {
      const [y, x] = [0, 1].map(() => new Float64Array(BURN_IN + T + 1));
      let u = 0;
      for (let t = 1; t < y.length; t++) {
        const shock = random.normal();
        u = shock * Math.sqrt(arch ? 1.8 + 0.4 * u * u : 3);
        y[t] = beta * x[t - 1] + u;
        x[t] = phi * x[t - 1] + 0.1 * (-0.8 * shock + 0.6 * random.normal());
      }
      return { y: y.subarray(BURN_IN), x: x.subarray(BURN_IN) };
    },
  };
}

/** Section 5.2: inflation on its own lag and three predictors that follow a VAR(1). The slopes are (β, β, −β). */
export function inflationDesign(T: number, beta: number, transposed = false): Design {
  const [phi12, phi21] = transposed ? [0.6, 0.1] : [0.1, 0.6];
  return {
    name: `T=${T} beta=${beta}${transposed ? ' transposed' : ''}`,
    robust: false,
    model: { target: 'y', base: [], extra: ['x1', 'x2', 'x3'], arLags: 1, intercept: true, horizon: 1 },
    draw(random) {
      const columns = [0, 1, 2, 3].map(() => new Float64Array(BURN_IN + T + 1));
      const [y, x1, x2, x3] = columns;
      for (let t = 1; t < y.length; t++) {
        y[t] = 1 + 0.25 * y[t - 1] + beta * (x1[t - 1] + x2[t - 1] - x3[t - 1]) + random.normal();
        x1[t] = 0.6 * x1[t - 1] + phi12 * x2[t - 1] + random.normal();
        x2[t] = phi21 * x1[t - 1] + 0.25 * x2[t - 1] + random.normal();
        x3[t] = 0.9 * x3[t - 1] + random.normal();
      }
      return Object.fromEntries(
        ['y', 'x1', 'x2', 'x3'].map((name, j) => [name, columns[j].subarray(BURN_IN)]),
      );
    },
  };
}
