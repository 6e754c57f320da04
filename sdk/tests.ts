import type { TestName, TestOptions } from '../src/analysis/registry.ts';
import type { AllModelsTestName } from '../src/analysis/stored-inputs.ts';
import type { StoredModel } from '../src/api/tests.ts';
import type { ReadOptions } from '../src/tables/options.ts';
import { fileForm, type TableFile } from './file-form.ts';
import type { InlineData } from './stats.ts';
import type { Request } from './transport.ts';

type FromFile = TableFile & Omit<ReadOptions, 'from' | 'to'>;

/** A test's options with its data: columns, a table file, or what a project has stored. */
export type TestRequest<Name extends TestName> =
  | (TestOptions<Name> & (InlineData | FromFile))
  | ('candidate' extends keyof TestOptions<Name>
      ? Omit<TestOptions<Name>, 'actual' | 'benchmark' | 'candidate'> & StoredModel & { model: string }
      : never)
  | (Name extends AllModelsTestName ? Partial<TestOptions<Name>> & { project: string } : never);

export function testBody(request: object): Pick<Request, 'json' | 'bytes' | 'mediaType'> {
  return (request as Partial<TableFile>).file ? fileForm(request as TableFile) : { json: request };
}
