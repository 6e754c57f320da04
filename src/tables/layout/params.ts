import { isBoolean, isNumber } from '../cells/kinds.ts';
import { PLAIN_NUMBER } from '../cells/numerals.ts';
import type { Column } from '../table.ts';
import { isUnnamed } from './names.ts';

const LONGEST_NAME = 200;

/** One name for each list of levels. Equal lists get equal names, so that a repeated model is still refused. */
export function namesOfLevels(models: readonly (readonly string[])[]): string[] {
  const byLevels = new Map<string, string>();
  const taken = new Set<string>();
  return models.map((levels, position) => {
    const key = JSON.stringify(levels);
    const known = byLevels.get(key);
    if (known !== undefined) return known;
    // A cell merged downwards repeats its word, but 5 and 5 are two parameters.
    const parts = levels.filter(
      (level, k) => level !== '' && (level !== levels[k - 1] || typeof paramValue(level) !== 'string'),
    );
    const whole = parts.join(' ');
    const suffix = ` #${position + 1}`;
    const fits = whole.length <= LONGEST_NAME && !taken.has(whole);
    const name = fits ? whole : whole.slice(0, LONGEST_NAME - suffix.length).replace(/\p{Cs}$/u, '') + suffix;
    byLevels.set(key, name);
    taken.add(name);
    return name;
  });
}

/** Each model's parameters by its name. A level without a name of its own gives none. */
export function paramsByName(
  keys: readonly string[],
  names: readonly string[],
  models: readonly (readonly string[])[],
): Record<string, Column['params']> {
  const named = [...keys.entries()].filter(
    ([, key]) =>
      !isUnnamed(key) &&
      !/^level_\d+$/.test(key) &&
      !isNumber(key) &&
      keys.indexOf(key) === keys.lastIndexOf(key),
  );
  // Without a prototype, since a model may be called "constructor".
  const params: Record<string, Column['params']> = Object.create(null);
  for (const [model, levels] of models.entries()) {
    const given = named.filter(([k]) => levels[k] !== '');
    if (given.length > 0)
      params[names[model]] = Object.fromEntries(given.map(([k, key]) => [key, paramValue(levels[k])]));
  }
  return params;
}

function paramValue(level: string): number | string | boolean {
  if (isBoolean(level)) return level.toLowerCase() === 'true';
  // A code such as 005930 is no quantity.
  const isQuantity = PLAIN_NUMBER.test(level) && !/^0\d/.test(level) && Number.isFinite(Number(level));
  return isQuantity ? Number(level) : level;
}
