// The client's side of C2SP tlog-witness: another program checks the log again, and signs it.

import { ConnectionError } from '../../sdk/errors.ts';
import { InputError, NoticeError } from '../errors.ts';
import { parseCount } from '../log/fields.ts';
import { formatVerifierKey } from '../log/keys.ts';
import { parseNote } from '../log/note.ts';
import { boundedFetch } from './bounded-fetch.ts';
import type { Accepted, Cosigner } from './cosigner.ts';
import { Objection } from './evidence.ts';
import type { SignedHead } from './served-log.ts';

/** Others may be feeding the same witness, so its size can move between two requests. */
const ATTEMPTS = 5;

interface Answer {
  status: number;
  text: string;
}

function endpointOf(via: string): string {
  if (!/^https?:\/\/[^@\s?#]+$/.test(via) || !URL.canParse(via))
    throw new InputError("the witness's address must look like https://HOST or http://HOST:PORT/PREFIX");
  return `${via.replace(/\/+$/, '').replace(/\/add-checkpoint$/, '')}/add-checkpoint`;
}

async function addCheckpoint(
  endpoint: string,
  old: number,
  { head, held, served }: Accepted,
): Promise<Answer> {
  const isGrowth = old > 0 && old < head.size;
  const older = isGrowth && (held?.size === old ? held : await served.headAt(old, head.key));
  const proof = older ? await served.prove(older, head) : [];
  const body = [`old ${old}`, ...proof, '', head.note].join('\n');
  try {
    // A stopping witness lets this finish, since the same time cannot be asked for again.
    const response = await boundedFetch(endpoint, { method: 'POST', body });
    return { status: response.status, text: await response.text() };
  } catch (cause) {
    const reason = ((cause as Error).cause as Error | undefined)?.message || (cause as Error).message;
    throw new ConnectionError(`no answer from the witness at ${endpoint}: ${reason}`, { cause });
  }
}

function linesIn({ text }: Answer, head: SignedHead, via: string): string {
  try {
    if (text !== '' && parseNote(head.note + text).text === parseNote(head.note).text) return text;
  } catch {
    // The error below says all that helps.
  }
  throw new NoticeError(`The witness at ${via} answered 200 without cosignature lines.`);
}

/** An answer that says nothing against the log. */
function failure({ status, text }: Answer, { key }: SignedHead, via: string): NoticeError {
  const said = `The witness at ${via} answered ${status} ${JSON.stringify(text.trim().slice(0, 200))}.`;
  // Some witnesses answer 403 for an unknown origin too.
  const advice = {
    403: ` It does not know this log's key. Ask its operator to add ${formatVerifierKey(key)}`,
    404: ` It does not know this log, or the address is wrong. Ask its operator to add ${formatVerifierKey(key)}`,
  }[status];
  return new NoticeError(said + (advice ?? ''));
}

export function relayTo(via: string): Cosigner {
  const endpoint = endpointOf(via);
  /** By origin: the size that the witness last held, and its last refusal, which is not asked for twice. */
  const sizes = new Map<string, number>();
  const refusals = new Map<string, Objection>();

  return async (accepted) => {
    const { head, held } = accepted;
    const refusal = refusals.get(head.origin);
    if (refusal?.finding.shown === head.note) throw refusal;
    function refused(status: number, size: number): Objection {
      const answer = { via, status, size };
      const objection = new Objection({ finding: 'refused', held: held?.note, shown: head.note, answer });
      refusals.set(head.origin, objection);
      return objection;
    }

    let old = sizes.get(head.origin) ?? held?.size ?? 0;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const answer = await addCheckpoint(endpoint, old, accepted);
      const { status } = answer;
      if (status === 200) {
        sizes.set(head.origin, head.size);
        return linesIn(answer, head, via);
      }
      // The proof was checked here, so the witness can only be starting from another root.
      if (status === 422 && old > 0) throw refused(status, old);
      if (status === 400 && old > 0 && attempt === 0) {
        // It may hold a larger size, or dislike the request. Asking from 0 makes it name its size.
        old = 0;
        continue;
      }
      if (status !== 409 || !/^\d+\n?$/.test(answer.text)) {
        if (status === 409 && old === head.size) throw refused(status, old);
        throw failure(answer, head, via);
      }
      const size = parseCount(answer.text.trim(), "The witness's size");
      if (size > head.size || (size === old && size === head.size)) throw refused(status, size);
      old = size;
    }
    throw new NoticeError(`The witness at ${via} answered 409 to ${ATTEMPTS} requests in a row.`);
  };
}
