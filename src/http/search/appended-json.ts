import type { Appended } from '../../api/search/state.ts';

const NO_MAXIMA = '"maxima":[]';

/** The last reply's maxima, with their spellings. Spelling a double is slow, and a contribution raises few of them. */
const last = { values: [] as readonly number[], texts: [] as string[] };

function spell(values: readonly number[]): string {
  const { texts } = last;
  texts.length = Math.min(texts.length, values.length);
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== last.values[i]) texts[i] = JSON.stringify(values[i]);
  }
  last.values = values;
  return texts.join();
}

/** The bytes of `JSON.stringify` for the reply to an append, most of which is the state's maxima. */
export function appendedJson(reply: Appended): Uint8Array {
  const rest = JSON.stringify({ ...reply, state: { ...reply.state, maxima: [] } });
  // No text of a caller's can pass for this, since its quotes are escaped.
  const place = rest.indexOf(NO_MAXIMA) + NO_MAXIMA.length - 1;
  return Buffer.concat([
    Buffer.from(rest.slice(0, place)),
    Buffer.from(spell(reply.state.maxima), 'latin1'),
    Buffer.from(rest.slice(place)),
  ]);
}
