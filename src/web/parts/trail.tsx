import type { Child } from 'hono/jsx';
import type { OpenProject } from '../../service/auth/open-project.ts';
import { readKey } from '../../service/log/proofs.ts';
import { count } from '../../wording.ts';
import { moment, projectHref, shellWord } from '../links.ts';
import type { Column } from './blocks.tsx';
import type { Html } from './layout.tsx';

/** The first columns of a table of entries. `link` leads to an entry's page. */
export function entryColumns<Row extends { index: number; team: string; time: string }>(
  link: (row: Row) => Child,
): Column<Row>[] {
  return [
    { head: 'No.', cell: (row) => row.index },
    {
      head: 'Entry',
      class: 'wordy',
      cell: (row) => (
        <>
          {link(row)}
          <small>
            {row.team}, {moment(row.time)}
          </small>
        </>
      ),
    },
  ];
}

/** The checkpoint, the button that checks it, and the command that checks the rest, which the children introduce. */
export function Verify({
  project,
  checkpoint,
  cosigned,
  signed: { measure, pValue, words },
  children,
}: {
  project: OpenProject;
  checkpoint: string;
  cosigned: { key: string; note: string }[];
  /** The p-value that the checkpoint's last entry records, and how a sentence names it. */
  signed: { measure: string; pValue: number | null; words: string };
  children: Child;
}): Html {
  const key = readKey(project);
  const size = Number(checkpoint.split('\n')[1]);
  return (
    <>
      <h2>Verify</h2>
      <p>
        {size === project.size ? 'The latest' : 'This'} checkpoint covers {count(size, 'entry')}
        {pValue !== null && `, after which ${words}`}.
      </p>
      <pre>{checkpoint}</pre>
      <p>
        <button
          type="button"
          id="verify"
          data-key={key}
          data-checkpoint={checkpoint}
          data-entries={projectHref(project.slug, '/entries.jsonl', { size })}
          data-cosigned={JSON.stringify(cosigned)}
          data-measure={measure}
          data-p-value={String(pValue ?? '')}
        >
          Check the log in this browser
        </button>
      </p>
      <ul id="verified" aria-live="polite" />
      <p>{children}</p>
      <pre>{`reality-ledger verify ${project.slug}-export.zip --key ${shellWord(key)}`}</pre>
    </>
  );
}

/** A public project's badge, and the Markdown that shows it. `image` and `target` are paths on the site. */
export function BadgeOffer({
  project,
  origin,
  label,
  alt,
  image,
  target,
}: Record<'origin' | 'label' | 'alt' | 'image' | 'target', string> & { project: OpenProject }): Html {
  if (project.visibility !== 'public') return <span />;
  return (
    <>
      <h2>Badge</h2>
      <p>
        <img src={image} alt={alt} />
      </p>
      <pre>{`[![${label}](${origin}${image})](${origin}${target})`}</pre>
    </>
  );
}

export function EntryNeighbours({
  project,
  index,
  link,
}: {
  project: OpenProject;
  index: number;
  link(index: number): Child;
}): Html {
  return (
    <nav aria-label="Entries">
      {index > 0 && <span>Previous: {link(index - 1)}</span>}
      {index + 1 < project.size && <span>Next: {link(index + 1)}</span>}
    </nav>
  );
}
