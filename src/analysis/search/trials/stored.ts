import { LimitError } from '../../../errors.ts';
import type { ProjectData } from '../../../ledger/search/project-data.ts';
import type { Series } from '../../../stats/snooping/study/inputs.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import type { TestData } from '../recorded/recorded-test.ts';

/** Every series is held as doubles, and a record spells each value out. */
const MOST_VALUES = { run: 30_000_000, recorded: 2_000_000 };

export function checkStoredSize(values: number, use: keyof typeof MOST_VALUES): void {
  if (values <= MOST_VALUES[use]) return;
  throw new LimitError(
    `The project's models·periods is ${values}, and the limit for a test that is ${use} on its stored models is ${MOST_VALUES[use]}.`,
  );
}

export interface StoredTrial {
  name: string;
  entry: number;
  series: Series;
}

/** A name that is taken is told apart by its entry. It is cut so as to stay within the limit on names. */
function distinctNames(models: readonly StoredTrial[], reserved: readonly string[]): string[] {
  const taken = new Set(reserved);
  return models.map(({ name, entry }) => {
    let own = name;
    for (let k = 1; taken.has(own); k++)
      own = `${[...name].slice(0, 60).join('')} (entry ${entry}${k > 1 ? `, ${k}` : ''})`;
    taken.add(own);
    return own;
  });
}

/** A project's search periods as the table that the Reality Check takes, with the options that read it. */
export function storedTrials(
  { study, periods }: ProjectData,
  models: readonly StoredTrial[],
): { data: TestData; settings: Record<string, unknown> } {
  const own = (['benchmark', 'target', 'riskFree'] as const).flatMap((name) => {
    const values = study[name];
    return values ? [{ name, values }] : [];
  });
  const reserved = own.map(({ name }) => name);
  const names = distinctNames(models, reserved);
  return {
    data: {
      columns: [
        ...own,
        ...models.map(({ series }, k) => ({ name: names[k], values: Float64Array.from(series) })),
      ],
      periods: periods?.slice(0, study.benchmark.length),
    },
    settings: {
      input: study.input,
      cost: study.cost,
      ...Object.fromEntries(reserved.map((name) => [name, name])),
    },
  };
}

/** Only the pinball loss may be given a quantile. */
export function storedMeasure(
  { study }: ProjectData,
  asked: unknown,
): { measure: unknown; quantile?: number } {
  const measure = (asked ?? study.measures[0]) as Measure;
  return { measure, quantile: measure === 'pinball' ? study.quantile : undefined };
}
