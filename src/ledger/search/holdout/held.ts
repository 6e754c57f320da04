import { InputError, VerificationError } from '../../../errors.ts';
import { concat, fromHex, toHex } from '../../../log/bytes.ts';
import type { Holdout } from '../../../stats/snooping/holdout.ts';
import { calibrationFactor } from '../../../stats/snooping/scoring/calibration.ts';
import { HELD_COLUMNS, type HeldColumns } from '../../../stats/snooping/study/define.ts';
import { type Blob, type BlobSource, blobOf, bytesOf, doublesOf } from '../../blob.ts';
import { type Definition, heldPart, searchPart } from '../definition.ts';
import { type Chunk, countModels, type Disclosure, type LedgerState } from '../entries.ts';
import { redrawResamples } from '../project-data.ts';
import type { Batch } from '../series/batch.ts';
import type { SeriesSource } from '../series/disclosure.ts';
import { packSeries } from '../series/series-bytes.ts';

// Held values, to and from their blobs. Each blob starts with a salt, which stays secret with it until the closing:
// without one, a dozen positions could be guessed from their digest in seconds.

const SALT_BYTES = 32;

export function newSalt(): string {
  return toHex(crypto.getRandomValues(new Uint8Array(SALT_BYTES)));
}

function salted(values: Uint8Array, salt: string): Blob {
  return blobOf(concat([fromHex(salt), values]));
}

/** The held periods of some whole series, as the blob that keeps them and the chunk that names it. Without a holdout there is none. */
export function holdBack(
  definition: Definition,
  batch: Batch,
  salt: string = newSalt(),
): (Blob & Chunk) | undefined {
  if (!definition.holdout) return undefined;
  const { n } = searchPart(definition);
  const held = batch.map(({ series }) => series.subarray(n));
  return { ...salted(packSeries(definition, held), salt), models: batch.length };
}

/** How the held periods are resampled, which is as a project of their own length would be. */
export function heldResampling(definition: Definition): Pick<Holdout, 'resamples' | 'calibrationFactor'> {
  const part = heldPart(definition);
  return {
    resamples: redrawResamples(part),
    calibrationFactor: part.calibrated ? calibrationFactor(part.n, part.q) : undefined,
  };
}

export function heldColumnsBlob(held: HeldColumns): Blob {
  return salted(concat(HELD_COLUMNS.flatMap((name) => (held[name] ? bytesOf(held[name]) : []))), newSalt());
}

/** Where the held periods of series come from, given where their blobs do. */
export function heldSource(definition: Definition, heldBlob: BlobSource): SeriesSource {
  return {
    layout: heldPart(definition),
    blob: async (digest) => (await heldBlob(digest)).subarray(SALT_BYTES),
  };
}

export async function loadHeldColumns(definition: Definition, heldBlob: BlobSource): Promise<HeldColumns> {
  const {
    layout: { n },
    blob,
  } = heldSource(definition, heldBlob);
  const names = HELD_COLUMNS.filter((name) => definition.data[name]);
  const bytes = await blob(definition.held?.data ?? '');
  if (bytes.length !== 8 * n * names.length)
    throw new VerificationError(`the held data is not ${names.length} columns of ${n} doubles`);
  const values = doublesOf(bytes);
  return Object.fromEntries(
    names.map((name, k) => [name, values.subarray(k * n, (k + 1) * n)]),
  ) as HeldColumns;
}

export function checkHeldParts({ series, held, leaders }: Disclosure, { holdout }: Definition): void {
  if (holdout ? !leaders || countModels(held ?? []) !== countModels(series) : held || leaders) {
    throw new InputError(
      'disclosed models have a held part each, and leaders, exactly when the project has a holdout',
    );
  }
}

export function checkClosing(action: { holdout?: object }, { holdout }: Definition): void {
  if (!holdout !== !action.holdout)
    throw new InputError('a closing tests the holdout exactly when the project has one');
}

/** Nothing derives from the held periods until a state has opened them. */
export function isOpen(state: Pick<LedgerState, 'holdout'>): boolean {
  return state.holdout !== undefined;
}

/** Before the closing, a reveal must publish nothing that opens its held blobs. */
export function checkHeldSalts(
  { holdout }: Definition,
  reveal: { salts: string[]; heldSalts: string[]; commitments: number; closed: boolean },
): void {
  const { salts, heldSalts, commitments, closed } = reveal;
  if (!holdout) return;
  if (heldSalts.length !== commitments)
    throw new InputError(
      `heldSalts: the project has a holdout, so a reveal needs ${commitments}, one for each commitment`,
    );
  if (!closed && heldSalts.some((salt) => salts.includes(salt)))
    throw new InputError(
      'heldSalts: must differ from salts, which a reveal publishes. This contribution can be revealed only after the closing',
    );
}
