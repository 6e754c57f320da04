import type { ForwardAppended, ForwardState } from '../../src/api/forward/state.ts';
import { VerificationError } from '../../src/errors.ts';
import { digestOf } from '../../src/ledger/blob.ts';
import { readStandings, standingsBlob } from '../../src/ledger/forward/blobs.ts';
import type { Entry, LedgerState } from '../../src/ledger/forward/entries.ts';
import { canonicalJson } from '../../src/ledger/json.ts';
import { untested } from '../../src/stats/forward/standings.ts';
import { projectPath, type Transport } from '../transport.ts';

type From = { http: Transport; slug: string };

function showsHeadline(shown: ForwardState, signed: LedgerState): boolean {
  const { closed, evidence, pValue, asFirstPosted, rounds, entrants, verdict } = shown;
  const { standings: _, benchmarkSenders: __, ...headline } = signed;
  return (
    verdict.pValue === signed.pValue &&
    canonicalJson({ closed, evidence, pValue, asFirstPosted, ...rounds, entrants: entrants.length }) ===
      canonicalJson(headline)
  );
}

/** The standings as first posted are in the signed blob and not in a reply, so only they need fetching. */
async function showsStandings(shown: ForwardState, signed: LedgerState, from: From): Promise<boolean> {
  const { scored, standings } = signed;
  if (shown.entrants.some(({ total, advantage }) => advantage !== (scored ? total / scored : null)))
    return false;
  const entrants = shown.entrants.map(({ total, evidence, adjustedPValue }) => ({
    total,
    evidence,
    adjustedPValue,
  }));
  if (!standings) return entrants.every((each) => canonicalJson(each) === canonicalJson(untested(0)));
  if (!signed.asFirstPosted) return standingsBlob({ entrants }).sha256 === standings;
  const { bytes } = await from.http.send({ path: projectPath(from.slug, 'blobs', standings) });
  return (
    digestOf(bytes) === standings && canonicalJson(readStandings(bytes).entrants) === canonicalJson(entrants)
  );
}

export async function checkReply(
  { state }: ForwardAppended & { replayed: boolean },
  entry: Entry,
  from: From,
): Promise<void> {
  const isSigned =
    state.size === entry.index + 1 &&
    showsHeadline(state, entry.state) &&
    (await showsStandings(state, entry.state, from));
  if (!isSigned)
    throw new VerificationError(`the reply shows another state than the one signed in entry ${entry.index}`);
}
