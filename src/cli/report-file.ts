import { extname } from 'node:path';
import { InputError } from '../errors.ts';
import { utf8 } from '../log/bytes.ts';
import type { ReportSource } from '../web/report/index.tsx';
import { writeWhole } from './files.ts';

const ENDINGS = ['.html', '.htm', '.tex', '.csv'];

/** Checks the name before any work is done, and gives the function that writes the report, or its table alone. */
export function reportWriter(path: string, flag: string): (source: ReportSource) => Promise<void> {
  const ending = extname(path).toLowerCase();
  if (!ENDINGS.includes(ending))
    throw new InputError(
      `${flag}: ${JSON.stringify(path)} must end in .html, or for the table alone in .tex or .csv`,
    );
  return async (source) => {
    const { reportOf, reportInHtml, tableInCsv, tableInLatex } = await import('../web/report/index.tsx');
    const render = ending === '.tex' ? tableInLatex : ending === '.csv' ? tableInCsv : reportInHtml;
    await writeWhole(path, [utf8(render(await reportOf(source)))]);
  };
}
