import { VerificationError } from '../../../src/errors.ts';
import { type BlobSource, bytesOf, digestOf } from '../../../src/ledger/blob.ts';
import { has } from '../../../src/ledger/formats.ts';
import type { Definition } from '../../../src/ledger/search/definition.ts';
import { heldPart, searchPart } from '../../../src/ledger/search/definition.ts';
import { checkPanel } from '../../../src/ledger/search/panel.ts';
import {
  loadProjectData,
  type ProjectData,
  redrawResamples,
} from '../../../src/ledger/search/project-data.ts';
import { defineStudy, spaThresholdFor } from '../../../src/stats/snooping/study/define.ts';

/** Logarithms may differ in their last bits between platforms, and by no more. */
const LOGARITHM_TOLERANCE = 1e-14;

function close(stored: number, own: number): boolean {
  return Math.abs(stored - own) <= LOGARITHM_TOLERANCE * Math.abs(own);
}

/** Loads a project's data, and checks what the server derived from it. */
export async function checkProjectData(definition: Definition, blob: BlobSource): Promise<ProjectData> {
  const { R, T, n, data } = definition;
  if (n !== T - R + 1) throw new VerificationError('n is not T − R + 1');
  checkPanel(definition, data.riskFree !== undefined);
  const project = await loadProjectData(definition, blob);
  const { study, periods } = project;
  const own = defineStudy({
    ...study,
    n: searchPart(definition).n,
    platformLogarithms: has(definition, 'logLong'),
  });
  if (digestOf(bytesOf(own.benchmark)) !== data.benchmark)
    throw new VerificationError('the benchmark is not n doubles');
  if (!close(study.spaThreshold, own.spaThreshold))
    throw new VerificationError('spaThreshold is not √(2 ln ln n)');
  if (definition.held) {
    const held = heldPart(definition);
    redrawResamples(held);
    if (!close(held.spaThreshold, spaThresholdFor(held.n)))
      throw new VerificationError('held.spaThreshold is not √(2 ln ln m)');
  }
  for (const name of ['logLong', 'logShort'] as const) {
    const [stored = [], expected = []] = [study[name], own[name]];
    if (
      stored.length !== expected.length ||
      !Array.from(expected).every((value, t) => close(stored[t], value))
    ) {
      throw new VerificationError(`${name} is not the logarithm of the target's returns`);
    }
  }
  if (periods && periods.length !== n) throw new VerificationError('there are not n periods');
  return project;
}
