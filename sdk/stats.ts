import { runOnTables } from '../src/analysis/groups.ts';
import { type TestName, type TestOptions, type TestResult, testNamed } from '../src/analysis/registry.ts';
import type { Grouped } from '../src/api/tests.ts';
import { advised, InputError } from '../src/errors.ts';
import { conform } from '../src/ledger/json.ts';
import { optionsOf } from '../src/notices.ts';
import { sortFields } from '../src/requests/test-request.ts';
import { inlineTables } from '../src/requests/test-tables.ts';
import type { ReadOptions } from '../src/tables/options.ts';

// The package's `reality-ledger/stats`: each test as a function, with the request and reply of its route.

export { LimitError } from '../src/errors.ts';
export type { Notice, Remedy } from '../src/notices.ts';
export {
  type FunctionOfMeans,
  type FunctionOfMeansResult,
  realityCheckOfMeans,
  sortino,
} from '../src/stats/snooping/function-of-means.ts';
export type { TestName, TestOptions, TestResult };
export { InputError };

export interface InlineData
  extends Pick<ReadOptions, 'dropMissing' | 'dateOrder' | 'where' | 'periodColumn'> {
  /** Columns by name. null or NaN marks a missing value. Only a column that `where`, `by` or a panel's option names may hold text. */
  data: Record<string, ArrayLike<number | string | null>>;
  periods?: readonly (string | number)[];
}

interface TestFunction<Name extends TestName> {
  (request: InlineData & TestOptions<Name> & { by: string }): Grouped<TestResult<Name>>;
  (request: InlineData & TestOptions<Name>): TestResult<Name>;
}

function asFunction<Name extends TestName>(name: Name): TestFunction<Name> {
  const test = testNamed(name);
  const accepts = [...optionsOf(test.options), 'dropMissing', 'dateOrder', 'where', 'by'];
  return (fields: object) =>
    advised({ accepts, given: fields }, () => {
      const request = sortFields(test, { ...fields });
      const options = conform(test.options, request.options);
      return runOnTables(test, inlineTables(test, options, request), { options, by: request.by }) as never;
    });
}

export const realityCheck: TestFunction<'reality-check'> = asFunction('reality-check');
export const deflatedSharpe: TestFunction<'deflated-sharpe'> = asFunction('deflated-sharpe');
export const overfitting: TestFunction<'overfitting'> = asFunction('overfitting');
export const sequential: TestFunction<'sequential'> = asFunction('sequential');
export const blockLength: TestFunction<'block-length'> = asFunction('block-length');
export const dieboldMariano: TestFunction<'diebold-mariano'> = asFunction('diebold-mariano');
export const clarkWest: TestFunction<'clark-west'> = asFunction('clark-west');
export const nestedAccuracy: TestFunction<'nested-accuracy'> = asFunction('nested-accuracy');
export const splitMining: TestFunction<'split-mining'> = asFunction('split-mining');
export const performanceFee: TestFunction<'performance-fee'> = asFunction('performance-fee');
export const forecastBreak: TestFunction<'forecast-break'> = asFunction('forecast-break');
