import type { BlobSource } from '../../ledger/blob.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { loadHeldColumns } from '../../ledger/search/holdout/held.ts';
import { loadProjectData } from '../../ledger/search/project-data.ts';
import type { Measure } from '../../stats/snooping/study/measures.ts';
import { type Units, unitsOf } from './units.ts';

/** A project's units. Give `heldBlob` only for a state that has opened the holdout. */
export async function loadUnits(
  definition: Definition,
  measure: Measure,
  { blob, heldBlob }: { blob: BlobSource; heldBlob?: BlobSource },
): Promise<Units> {
  const held = heldBlob && (await loadHeldColumns(definition, heldBlob));
  return unitsOf({ ...(await loadProjectData(definition, blob)), measure, held });
}
