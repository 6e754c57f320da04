import type { Receipt } from '../src/api/log.ts';
import { decodeEntry, type Entry } from '../src/ledger/entries.ts';
import { fromBase64, utf8 } from '../src/log/bytes.ts';
import { openCheckpoint } from '../src/log/checkpoint.ts';
import { VerificationError } from '../src/log/errors.ts';
import { parseVerifierKey } from '../src/log/keys.ts';
import { verifyInclusion } from '../src/log/proofs.ts';
import { leafHash } from '../src/log/tree.ts';

/** Checks that the key signed a log that holds this entry at this index, and returns the entry. */
export function verifyReceipt(receipt: Receipt, key: string): Entry {
  const head = openCheckpoint(receipt.checkpoint, parseVerifierKey(key.trim()));
  const bytes = utf8(receipt.entry);
  verifyInclusion({
    leaf: leafHash(bytes),
    index: receipt.index,
    proof: receipt.proof.map((hash) => fromBase64(hash)),
    head,
  });
  const entry = decodeEntry(bytes);
  if (entry.index !== receipt.index) {
    throw new VerificationError(`the entry calls itself ${entry.index}, but stands at ${receipt.index}`);
  }
  return entry;
}
