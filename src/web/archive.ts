import type { ExportFile } from '../ledger/export-layout.ts';
import { KIND_NOUNS, kindOf } from '../ledger/kinds.ts';
import { utf8 } from '../log/bytes.ts';
import { count } from '../wording.ts';
import { csvText, UTF8_MARK } from './csv.ts';
import { reportInHtml, tableInCsv, tableInLatex } from './report/index.tsx';
import type { Report } from './report/model.ts';
import { checkingCommand, WITH_WITNESSES } from './snippets/archive.ts';
import { zipped } from './zip.ts';

const COPIES = 'copies-for-reading';

function readme({ log, last, copies }: Report): string {
  const { definition, origin } = log.projectEntry;
  const listed = [
    ['report.html', 'The verdict, figures, settings and methods. Start here'],
    ...Object.entries(copies).map(([name, { about }]) => [`${COPIES}/${name}`, about]),
    [`${COPIES}/table.tex`, 'The main results, for a paper'],
    [`${COPIES}/table.csv`, 'The same, with every digit'],
  ];
  const width = 2 + Math.max(...listed.map(([name]) => name.length));
  return `${definition.title}

This is the archive of a ${KIND_NOUNS[kindOf(last)]} kept with reality-ledger: its signed log, and the data that the log names.

  Log   ${origin}
  Size  ${count(log.size, 'entry')}, ${last.state.closed ? 'closed' : 'still open'}
  Root  ${log.root}

To check it offline, install reality-ledger, which needs Node.js, and run this on the zip file or its unpacked folder:

  ${checkingCommand(log)}

That computes every result again, and writes a report of its own. Take the size, root and key from the paper that
cites the project, since whoever made this file could have made up those above.
${WITH_WITNESSES.replace('. ', '.\n')}

These are copies for reading. They rest on the server's word, are not signed, and are not checked by that command.

${listed.map(([name, about]) => `  ${name.padEnd(width)}${about}`).join('\n')}

The other files are the evidence, which is for the command to read.
`;
}

async function* encoded(texts: AsyncIterable<string> | string[]): AsyncGenerator<Uint8Array> {
  for await (const text of texts) yield utf8(text);
}

/** An export as one zip file, with copies that a person can read. The report must be of the export's own size. */
export function archiveOf(report: Report, evidence: AsyncIterable<ExportFile>): AsyncGenerator<Uint8Array> {
  async function* files(): AsyncGenerator<ExportFile> {
    yield { path: 'README.txt', content: encoded([readme(report)]) };
    yield { path: 'report.html', content: encoded([reportInHtml(report)]) };
    for (const [name, { table }] of Object.entries(report.copies))
      yield { path: `${COPIES}/${name}`, content: encoded(csvText(table())) };
    yield { path: `${COPIES}/table.tex`, content: encoded([tableInLatex(report)]) };
    yield { path: `${COPIES}/table.csv`, content: encoded([UTF8_MARK, tableInCsv(report)]) };
    yield* evidence;
  }
  return zipped(files(), { folder: report.log.projectEntry.definition.slug, time: report.last.time });
}
