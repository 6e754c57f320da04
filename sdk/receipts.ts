import { type Receipt, receiptSchema } from '../src/api/log.ts';
import { InputError, VerificationError } from '../src/errors.ts';
import { decodeEntry } from '../src/ledger/entry-bytes.ts';
import { conform, parseJson } from '../src/ledger/json.ts';
import type { AnyEntry } from '../src/ledger/kinds.ts';
import { fromBase64, fromUtf8, toBase64, utf8 } from '../src/log/bytes.ts';
import { openCheckpoint } from '../src/log/checkpoint.ts';
import { parseVerifierKey } from '../src/log/keys.ts';
import { formatProofFile, parseProofFile } from '../src/log/proof-file.ts';
import { leafHash } from '../src/log/tree.ts';
import type { TreeHead } from '../src/log/verify-proof.ts';
import { verifyInclusion } from '../src/log/verify-proof.ts';
import { type Of, type Wanted, wrongKind } from './kinds.ts';

/** Checks that the key signed a log that holds this entry at this index, and returns the entry. It is a search's, unless `kind` says otherwise. */
export function verifyReceipt<Kind extends Wanted = 'search'>(
  receipt: Receipt,
  key: string,
  { kind }: { kind?: Kind } = {},
): Of<Kind, 'entry'> {
  const entry = includedEntry(receipt, openCheckpoint(receipt.checkpoint, parseVerifierKey(key.trim())));
  const said = wrongKind(entry, kind ?? 'search', 'This receipt is of');
  if (said) throw new InputError(said);
  return entry as Of<Kind, 'entry'>;
}

/** For a receipt whose checkpoint has already been opened. */
export function includedEntry(receipt: Receipt, head: TreeHead): AnyEntry {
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

/** A receipt as a C2SP tlog-proof file, with the entry in its `extra` line. */
export function formatReceipt({ index, entry, proof, checkpoint }: Receipt): string {
  return formatProofFile({
    index,
    extra: utf8(entry),
    proof: proof.map((hash) => fromBase64(hash)),
    checkpoint,
  });
}

/** Reads a tlog-proof file, or a receipt or a write's whole reply saved as JSON. It verifies nothing. */
export function parseReceipt(text: string): Receipt {
  if (/^\s*\{/.test(text)) {
    const saved = parseJson(utf8(text), 'the receipt') as { receipt?: unknown };
    return conform(receiptSchema, saved.receipt ?? saved, 'the receipt');
  }
  const { index, extra, proof, checkpoint } = parseProofFile(text);
  if (!extra) throw new VerificationError('the receipt does not hold its entry');
  return { index, entry: fromUtf8(extra), proof: proof.map(toBase64), checkpoint };
}
