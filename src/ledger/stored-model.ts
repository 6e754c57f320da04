import { fromUtf8 } from '../log/bytes.ts';
import { InputError } from '../stats/errors.ts';
import { type Layout, unpackSeries } from './batch.ts';
import type { BlobSource } from './blob.ts';
import type { Standing } from './standing.ts';

/** The series of one model in a contribution that is disclosed or revealed. */
export async function loadStoredModel(
  standing: Standing | undefined,
  name: string,
  { layout, blob }: { layout: Layout; blob: BlobSource },
): Promise<Float64Array> {
  const disclosure = (standing?.reveal ?? standing?.contribution)?.disclosed;
  const names: string[] = disclosure ? JSON.parse(fromUtf8(await blob(disclosure.names))) : [];
  let position = names.indexOf(name);
  for (const chunk of position < 0 ? [] : (disclosure?.series ?? [])) {
    if (position < chunk.models)
      return Float64Array.from(unpackSeries(layout, await blob(chunk.sha256))[position]);
    position -= chunk.models;
  }
  throw new InputError(`model: that entry discloses no model ${JSON.stringify(name)}`);
}
