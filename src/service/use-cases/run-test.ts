import type { GroupedResult } from '../../analysis/groups.ts';
import type { AnyResult } from '../../analysis/registry.ts';
import { InputError, Refusal } from '../../errors.ts';
import type { Reading } from '../../tables/reading.ts';
import { openProject } from '../auth/open-project.ts';
import { KINDS } from '../kinds.ts';
import type { TestCall } from '../reads/run-read.ts';
import { runRead } from '../reads/run-read.ts';

export async function runTest(call: TestCall): Promise<(AnyResult | GroupedResult) & { reading?: Reading }> {
  const { ledger, caller, name, request } = call;
  const outcome = await runRead(call, 'runUploadedTest', { name, request }, [request.bytes]);
  if ('result' in outcome) return { ...outcome.result, reading: outcome.reading };
  if (outcome.project === undefined)
    throw new InputError('project: is missing; a stored model needs its project');
  const project = await openProject(ledger, caller, outcome.project, 'reader');
  const { runOnStored } = KINDS[project.kind];
  if (!runOnStored)
    throw new Refusal(
      'conflict',
      `project: "${project.slug}" is of the kind ${project.kind}, which stores no models`,
    );
  return (await runOnStored(call, project, outcome)).result;
}
