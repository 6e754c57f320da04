import type { TestName, TestOptions } from '../src/analysis/registry.ts';
import type { AllModelsTestName } from '../src/analysis/stored-inputs.ts';
import type { StoredModel } from '../src/api/tests.ts';
import type { ReadOptions } from '../src/tables/options.ts';
import type { InlineData } from './stats.ts';
import type { Request } from './transport.ts';

type FromFile = { file: Uint8Array; fileName?: string } & Omit<ReadOptions, 'from' | 'to'>;

/** A test's options with its data: columns, a table file, or what a project has stored. */
export type TestRequest<Name extends TestName> =
  | (TestOptions<Name> & (InlineData | FromFile))
  | ('candidate' extends keyof TestOptions<Name>
      ? Omit<TestOptions<Name>, 'actual' | 'benchmark' | 'candidate'> & StoredModel & { model: string }
      : never)
  | (Name extends AllModelsTestName ? Partial<TestOptions<Name>> & { project: string } : never);

export async function testBody(request: object): Promise<Pick<Request, 'json' | 'bytes' | 'mediaType'>> {
  const { file, fileName = 'table', ...options } = request as Partial<FromFile>;
  if (!file) return { json: request };
  const form = new FormData();
  form.set('options', JSON.stringify(options));
  form.set('file', new Blob([file as Uint8Array<ArrayBuffer>]), fileName);
  const encoded = new Response(form);
  return {
    mediaType: encoded.headers.get('content-type') ?? '',
    bytes: new Uint8Array(await encoded.arrayBuffer()),
  };
}
