import type { Witnessed } from '../api/witnesses.ts';
import type { Deadline, Deadlines } from '../ledger/deadlines.ts';
import type { Witness } from '../log/sightings.ts';
import { count } from '../wording.ts';

export interface Witnessing {
  witnesses: readonly Witness[];
  /** How many of them must have seen an entry. */
  quorum: number;
  /** The log's size. */
  size: number;
  /** Absent for a kind of project that has none. */
  deadlines?: Deadlines;
}

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

function durationText(seconds: number): string {
  const exact = count(Math.ceil(seconds), 'second');
  const [unit, length] = UNITS.find(([, length]) => seconds >= 2 * length) ?? [];
  return length ? `${exact} (over ${count(Math.floor(seconds / length), unit)})` : exact;
}

export function secondsToIso(time: number): string {
  return new Date(1000 * time).toISOString().replace('.000', '');
}

function whoOf({ witnesses, quorum }: Witnessing): string {
  if (witnesses.length === 1) return `The witness ${witnesses[0].name}`;
  if (quorum < witnesses.length) return `At least ${quorum} of the ${witnesses.length} witnesses`;
  return witnesses.length === 2 ? 'Both witnesses' : `All ${witnesses.length} witnesses`;
}

function latenessOf(
  { each, all }: Deadlines,
  timeOf: (entry: number) => number,
  who: string,
): { lateness: number | null; text: string } {
  let [most, latest]: [number, Deadline?] = [0];
  for (const deadline of each) {
    const late = (1000 * timeOf(deadline.entry) - deadline.closes) / 1000;
    if (late > most) [most, latest] = [late, deadline];
  }
  if (!latest)
    return { lateness: 0, text: each.length > 0 ? `${who} saw ${all} before their deadlines.` : '' };
  const which = `Entry ${latest.entry}, ${latest.what},`;
  if (most === Infinity)
    return { lateness: null, text: `${which} was never witnessed, so its time rests on the server's word.` };
  return {
    lateness: most,
    text: `${which} was the latest: it was witnessed ${durationText(most)} after its deadline.`,
  };
}

/** An entry's witnessed time is when a quorum had seen it. */
export function describeWitnessed(witnessing: Witnessing): Witnessed {
  const { witnesses, quorum, deadlines } = witnessing;
  const ranked = (figureOf: (witness: Witness) => number) => Float64Array.from(witnesses, figureOf).sort();
  const timeOf = (entry: number) => ranked(({ sightings }) => sightings.timeOf(entry))[quorum - 1];
  const size = Math.min(
    witnessing.size,
    ranked(({ sightings }) => sightings.size)[witnesses.length - quorum],
  );

  const who = whoOf(witnessing);
  const extent = size === witnessing.size ? 'the whole log of' : `the first ${count(size)} of the log's`;
  const seen =
    size === 0
      ? `No entry has been seen by ${who.replace(/^./, (letter) => letter.toLowerCase())}.`
      : `${who} had seen ${extent} ${count(witnessing.size, 'entry')} by ${secondsToIso(timeOf(size - 1))}.`;
  if (!deadlines) return { size, text: seen };
  const { lateness, text } = latenessOf(deadlines, timeOf, witnesses.length === 1 ? 'It' : 'They');
  return { size, lateness, text: size === 0 ? seen : `${seen} ${text}`.trim() };
}
