import type { Details } from '../../../sdk/verify/kinds.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import type { ProjectEntry } from '../../ledger/entry.ts';
import { KIND_NOUNS, kindOf } from '../../ledger/kinds.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { capitalized, count } from '../../wording.ts';
import { csvLines } from '../csv.ts';
import { moment } from '../links.ts';
import { Notices } from '../parts/blocks.tsx';
import { CitationText, type CitedLog, logCited } from '../parts/citation.tsx';
import { standalone } from '../parts/document.tsx';
import type { Html } from '../parts/layout.tsx';
import { checkingCommand, WITH_WITNESSES } from '../snippets/archive.ts';
import { KINDS } from './kinds.ts';
import { latexTable } from './latex.ts';
import type { Report } from './model.ts';

/** A log at the size to report, from a server or from an export that has been replayed. */
export interface ReportSource extends Omit<CitedLog, 'projectEntry'>, Pick<Report, 'replay'> {
  /** The bytes of the first so many entries. */
  entries(size: number): AsyncIterable<Uint8Array>;
  blob: BlobSource;
  details: Details;
}

export async function reportOf({
  entries: bytes,
  blob,
  details,
  replay,
  ...head
}: ReportSource): Promise<Report> {
  async function* entries(size = head.size) {
    for await (const each of bytes(size)) yield parseEntry(each);
  }
  let first!: ProjectEntry;
  for await (const entry of entries(1)) first = entry as ProjectEntry;
  const account = await KINDS[kindOf(first)]({ first, entries, blob } as never, details as never);
  return { ...account, log: { ...head, projectEntry: first }, replay };
}

function cited({ log, findings }: Report): string {
  return logCited(log, findings.map(({ measure }) => measure).join(' and '));
}

/** A result that is pasted into a paper takes its caveats along. */
function verdictSentences({ findings }: Report): string[] {
  return [
    ...new Set([
      ...findings.map(({ verdict }) => verdict.text),
      ...findings.flatMap(({ verdict }) => verdict.caveats),
    ]),
  ];
}

export function tableInLatex(report: Report): string {
  const { table } = report;
  const notes = [...table.notes, verdictSentences(report).join(' '), cited(report)];
  const basis = report.replay ? 'a replay of the log' : "the server's word";
  return `% Made by reality-ledger. It rests on ${basis}.\n${latexTable({ ...table, notes })}`;
}

export function tableInCsv({ table }: Report): string {
  return csvLines(table.rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : cell.value))));
}

function Basis({ report: { replay, log } }: { report: Report }): Html {
  return (
    <>
      <h2 id="basis">What this report rests on</h2>
      {replay ? (
        <ul>
          {replay.lines.map((line) => (
            <li class="prose">{line.trim()}</li>
          ))}
        </ul>
      ) : (
        <p>
          The server computed these figures, and none of them has been checked here. The times of the entries
          are its word too.
        </p>
      )}
      <p>
        Anyone can edit a report. To get one that rests on nobody's word, run this on the project's archive,
        with the key from a source that you trust. {WITH_WITNESSES}
      </p>
      <pre>{checkingCommand(log)}</pre>
    </>
  );
}

/** What a reader must know before the verdict. */
function reservations({ replay }: Report): string[] {
  return [
    ...(replay?.keyPinned === false
      ? ["The log's key was taken from the export itself, so nothing shows who signed it."]
      : []),
    ...(replay?.later
      ? [`The log goes on for ${count(replay.later, 'more entry')}, which may change the result.`]
      : []),
  ];
}

export function reportInHtml(report: Report): string {
  const { log, last, replay, findings, body, methods, limits } = report;
  const { definition, team, time } = log.projectEntry;
  return standalone(
    definition.title,
    <>
      <p class="small muted">
        {capitalized(KIND_NOUNS[kindOf(last)])}, begun by {team}, {moment(time)}. As it stood after{' '}
        {count(log.size, 'entry')}, {moment(last.time)}, when it was {last.state.closed ? 'closed' : 'open'}.
      </p>
      <p>
        <b>
          {replay ? 'This report rests on a replay of the log.' : "This report rests on the server's word."}
        </b>{' '}
        {replay ? 'Its figures were computed again from an export.' : 'It is a copy for reading.'} See{' '}
        <a href="#basis">what {replay ? 'was checked' : 'that means, and how to check it'}</a>.
      </p>
      {replay?.witnessed && <p>{replay.witnessed}</p>}
      <Notices texts={reservations(report)} />
      {body}
      <Basis report={report} />
      <h2>Methods, for a paper</h2>
      <p class="prose" id="methods">
        {[methods, ...verdictSentences(report)].join(' ')} The record can be checked with reality-ledger.{' '}
        {cited(report)}
      </p>
      <h2>The table in LaTeX</h2>
      <pre id="latex">{tableInLatex(report)}</pre>
      <h2>The table in CSV</h2>
      <pre id="csv">{tableInCsv(report)}</pre>
      <h2>Citation</h2>
      {findings.map((finding) => (
        <CitationText log={log} {...finding} />
      ))}
    </>,
    limits,
  );
}
