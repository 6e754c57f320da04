import type { Rule } from '../prices.ts';

/** A family sorts the days into numbered kinds (weekdays, say), and a season is a choice among the kinds. */
export interface Season {
  /** Completes a rule's name, as in "on Mondays". */
  when: string;
  kinds: readonly number[];
}

type Stance = Record<'inside' | 'outside', number>;

function rulesOf(kindOfDay: Uint8Array, kinds: readonly number[]): (name: string, stance: Stance) => Rule {
  return (name, stance) => ({
    name,
    params: { kinds: kinds.length, ...stance },
    values: positions(kindOfDay, kinds, stance),
  });
}

/** Rules that are long except in the season, when they are out or short. */
export function* avoiding(kindOfDay: Uint8Array, { when, kinds }: Season): Iterable<Rule> {
  const rule = rulesOf(kindOfDay, kinds);
  yield rule(`Out ${when}`, { inside: 0, outside: 1 });
  yield rule(`Short ${when}`, { inside: -1, outside: 1 });
}

/** The rules that avoid the season, then the two that are long in it alone. */
export function* avoidingOrSeeking(kindOfDay: Uint8Array, season: Season): Iterable<Rule> {
  const { when, kinds } = season;
  yield* avoiding(kindOfDay, season);
  const rule = rulesOf(kindOfDay, kinds);
  yield rule(`Long ${when}, else out`, { inside: 1, outside: 0 });
  yield rule(`Long ${when}, else short`, { inside: 1, outside: -1 });
}

export function positions(
  kindOfDay: Uint8Array,
  kinds: readonly number[],
  { inside, outside }: Stance,
): Int8Array {
  const positionOfKind = new Int8Array(256).fill(outside);
  for (const kind of kinds) positionOfKind[kind] = inside;
  const values = new Int8Array(kindOfDay.length);
  for (let day = 0; day < values.length; day++) values[day] = positionOfKind[kindOfDay[day]];
  return values;
}

/** Every choice of one to `largest` of the ascending `kinds`, the smaller choices first. */
export function* choices(kinds: readonly number[], largest: number): Iterable<number[]> {
  let chosen = kinds.map((kind) => [kind]);
  for (let size = 1; size <= largest; size++) {
    yield* chosen;
    chosen = chosen.flatMap((some) =>
      kinds.filter((kind) => kind > some[size - 1]).map((kind) => [...some, kind]),
    );
  }
}

/** The labels of the chosen kinds, as in "March, May and June". */
export function listed(kinds: readonly number[], labels: readonly string[]): string {
  const words = kinds.map((kind) => labels[kind]);
  return words.length === 1 ? words[0] : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}
