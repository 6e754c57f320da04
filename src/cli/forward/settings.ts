import { InputError } from '../../errors.ts';
import type { Search } from '../../requests/forward/from-search.ts';
import { historyFileSchema } from '../../requests/forward/history.ts';
import { type Settled, settingsSchema, settle } from '../../requests/forward/settle.ts';
import { readInput } from '../files.ts';
import { type Flags, flagsAmong, parseFlags } from '../flags.ts';
import { readingLines, warningLines } from '../output.ts';

/** A new forward test's settings, and the lines that say how those that the flags lack were found. */
export async function settleFlags(
  slug: string,
  { file, search }: { file?: string; search?: Search },
  flags: Flags,
): Promise<Settled & { lines: string[] }> {
  const [stray] = file === undefined ? flagsAmong(historyFileSchema, flags) : [];
  if (stray) throw new InputError(`${stray} says how to read a history, so it needs a file`);
  const history =
    file === undefined
      ? undefined
      : {
          bytes: await readInput(file),
          options: { ...parseFlags(historyFileSchema, flags), fileName: file },
        };
  const settled = await settle(slug, parseFlags(settingsSchema, flags), {
    search,
    history,
    named: (setting) => `--${setting}`,
  });
  return {
    ...settled,
    lines: [...readingLines(settled.reading), ...warningLines(settled.notices), ...settled.reasons],
  };
}
