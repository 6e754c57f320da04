import type { z } from 'zod';
import { InputError } from '../../../src/errors.ts';
import { type AsymptoticTest, asymptoticTest } from '../../../src/stats/performance-fee/asymptotic.ts';
import { bootstrapTest } from '../../../src/stats/performance-fee/bootstrap.ts';
import { feeEstimator } from '../../../src/stats/performance-fee/fee.ts';
import { optionsSchema } from '../../../src/stats/performance-fee/options.ts';
import { prepare } from '../../../src/stats/performance-fee/prepare.ts';
import { Random } from '../../../src/stats/random.ts';
import { datasetOf } from '../../../src/tables/dataset.ts';
import type { Process } from './processes.ts';

export interface Design {
  label: string;
  process: Process;
  n: number;
  /** The bootstrap runs only if B is given. */
  options: Partial<z.input<typeof optionsSchema>>;
}

export interface Outcome extends AsymptoticTest {
  fee: number;
  bootstrapPValue?: number;
}

/** The outcomes of the runs that the test accepts: under power utility, one that ruins the investor is refused. */
export function simulate({ label, process, n, options }: Design, runs: number): Outcome[] {
  const random = new Random(`mccracken-valente ${label}`);
  const parsed = optionsSchema.parse({ target: 'y', extra: ['z'], ...options });
  const outcomes: Outcome[] = [];
  for (let seed = 0; seed < runs; seed++) {
    const columns = Object.entries(process(random, n)).map(([name, values]) => ({ name, values }));
    const { market, settings } = prepare(datasetOf({ columns }), parsed);
    try {
      const estimate = feeEstimator(market, settings)(market);
      const { fee } = estimate;
      const bootstrap = options.B
        ? bootstrapTest(market, { ...settings, B: options.B, seed }, fee)
        : undefined;
      const asymptotic = asymptoticTest(market, settings, estimate);
      outcomes.push({ fee, ...asymptotic, bootstrapPValue: bootstrap?.pValue });
    } catch (error) {
      if (!(error instanceof InputError && settings.utility === 'power')) throw error;
    }
  }
  return outcomes;
}
