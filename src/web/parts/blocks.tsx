import { type Child, type Context, createContext, useContext } from 'hono/jsx';
import type { Page, PageRequest } from '../../api/common.ts';
import type { Verdict } from '../../api/verdict.ts';
import { type Audience, NO_OPTIONS, type Notice, render } from '../../notices.ts';
import { describeReading, type Reading } from '../../tables/reading.ts';
import { count } from '../../wording.ts';
import type { Html } from './layout.tsx';

export interface Column<Item> {
  head: Child;
  cell(item: Item): Child;
  /** `numeric` aligns right, `wordy` wraps anywhere, and `minor` is left out on a phone. */
  class?: string;
  sorted?: 'ascending' | 'descending';
}

export function Table<Item>({
  label,
  items,
  columns,
}: {
  label: string;
  items: readonly Item[];
  columns: Column<Item>[];
}): Html {
  return (
    // A region that scrolls must be reachable by keyboard
    <section class="scroll" aria-label={label} tabindex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={column.class} aria-sort={column.sorted}>
                {column.head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item) => (
            <tr>
              {columns.map((column) => (
                <td class={column.class}>{column.cell(item)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

/** Labelled values; those that are undefined are left out. */
export function Facts({ rows }: { rows: [label: string, value: Child][] }): Html {
  return (
    <dl class="facts">
      {rows
        .filter(([, value]) => value !== undefined)
        .map(([label, value]) => (
          <>
            <dt>{label}</dt>
            <dd class="prose">{value}</dd>
          </>
        ))}
    </dl>
  );
}

export function Pager({
  page,
  at: { offset, limit },
  href,
}: {
  page: Page<unknown>;
  at: PageRequest;
  href(offset: number): string;
}): Html {
  if (offset === 0 && page.next === null) return <span />;
  return (
    <nav aria-label="Pages">
      <span class="muted">
        {page.items.length ? `${count(offset + 1)} to ${count(offset + page.items.length)}` : 'None'} of{' '}
        {count(page.total)}
      </span>
      {offset > 0 && (
        <>
          <a href={href(0)}>First</a>
          <a rel="prev" href={href(Math.max(0, offset - limit))}>
            Previous
          </a>
        </>
      )}
      {page.next !== null && (
        <>
          <a rel="next" href={href(page.next)}>
            Next
          </a>
          <a href={href(limit * Math.floor((page.total - 1) / limit))}>Last</a>
        </>
      )}
    </nav>
  );
}

export function Notices({ texts }: { texts: readonly string[] }): Html {
  return (
    <div>
      {texts.map((text) => (
        <p class="notice">{text}</p>
      ))}
    </div>
  );
}

/** The form whose outcome is being shown. A page without one suggests no options. */
export const ShownTo: Context<Audience> = createContext(NO_OPTIONS);

export function Warnings({ of }: { of: readonly Notice[] }): Html {
  return <Notices texts={of.map((said) => render(said, useContext(ShownTo)))} />;
}

/** The page's script marks the `field` that is at fault. */
export function Refused({ detail, field }: { detail: string; field?: string }): Html {
  return (
    <p class="notice refusal" role="alert" data-field={field}>
      {detail}
    </p>
  );
}

export function HowItWasRead({ reading }: { reading?: Reading }): Html {
  return (
    <ul class="small">
      {(reading ? describeReading(reading, useContext(ShownTo)) : []).map((line) => (
        <li>{line}</li>
      ))}
    </ul>
  );
}

export function VerdictBlock({
  verdict: { text, caveats },
}: {
  verdict: Pick<Verdict, 'text' | 'caveats'>;
}): Html {
  return (
    <>
      <p class="verdict">{text.replaceAll(' = ', '\u00a0=\u00a0')}</p>
      <Notices texts={caveats} />
    </>
  );
}

/** One of the large numbers under a verdict. It belongs in a `dl` of the class `figures`. */
export function keyFigure(label: string, value: string, note: Child, style = ''): Html {
  return (
    <div>
      <dt class={style}>{label}</dt>
      <dd class={`number ${style}`}>{value}</dd>
      <dd class="small muted">{note}</dd>
    </div>
  );
}
