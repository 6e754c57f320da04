import type { z } from 'zod';
import type { Verdict } from '../api/verdict.ts';
import { InputError } from '../errors.ts';
import type { Notice } from '../notices.ts';
import { blockLength } from '../stats/block-length/index.ts';
import { clarkWest } from '../stats/clark-west/index.ts';
import { dieboldMariano } from '../stats/diebold-mariano/index.ts';
import { forecastBreak } from '../stats/forecast-break/index.ts';
import { nestedAccuracy } from '../stats/nested-accuracy/index.ts';
import { performanceFee } from '../stats/performance-fee/index.ts';
import { splitMining } from '../stats/split-mining/index.ts';
import type { Declaration } from '../stats/testing/declaration.ts';
import { sequential } from './forward/sequential/index.ts';
import { deflatedSharpe } from './search/deflated-sharpe/index.ts';
import { overfitting } from './search/overfitting/index.ts';
import { realityCheck } from './search/reality-check/index.ts';

const DECLARED = [
  realityCheck,
  deflatedSharpe,
  overfitting,
  sequential,
  blockLength,
  dieboldMariano,
  clarkWest,
  nestedAccuracy,
  splitMining,
  performanceFee,
  forecastBreak,
] as const;

type Declared = (typeof DECLARED)[number];
export type TestName = Declared['name'];
export type TestOptions<Name extends TestName> = z.input<Extract<Declared, { name: Name }>['options']>;
export type TestResult<Name extends TestName> = z.output<Extract<Declared, { name: Name }>['result']>;

/** What can be said of any test's result. */
export type AnyResult = Record<string, unknown> & {
  conclusion: string;
  warnings: string[];
  notices: Notice[];
  options: Record<string, unknown>;
  sample: TestResult<'block-length'>['sample'];
  pValue?: number;
  verdict?: Verdict;
  hypotheses?: { null: string; alternative: string };
};

export const TESTS: readonly Declaration[] = DECLARED;

export function testNamed(name: string): Declaration {
  const test = TESTS.find((each) => each.name === name);
  if (test) return test;
  throw new InputError(
    `there is no test ${JSON.stringify(name)}; there are ${TESTS.map((each) => each.name).join(', ')}`,
  );
}
