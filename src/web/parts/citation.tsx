import type { Verdict } from '../../api/verdict.ts';
import type { ProjectEntry } from '../../ledger/entry.ts';
import type { Html } from './layout.tsx';

/** A log at one size: all that a verifier needs to check it. The root is in base64. */
export interface CitedLog {
  projectEntry: ProjectEntry;
  key: string;
  size: number;
  root: string;
}

export function logCited({ projectEntry, key, size, root }: CitedLog, measure: string): string {
  return `Log ${projectEntry.origin} at size ${size}, root ${root}, measure ${measure}, verifier key ${key}`;
}

export function CitationText({
  log: { projectEntry, key, size, root },
  what,
  measure,
  verdict,
  address,
}: {
  log: CitedLog;
  what: string;
  measure: string;
  verdict: Pick<Verdict, 'text' | 'caveats'>;
  address?: string;
}): Html {
  const { definition, team, time, origin } = projectEntry;
  return (
    <p class="small">
      {definition.initiators ?? team} ({time.slice(0, 4)}). <i>{definition.title}</i>, {what}.{' '}
      {[verdict.text, ...verdict.caveats].join(' ')} Log <code>{origin}</code> at size {size}, root{' '}
      <code>{root}</code>, measure <code>{measure}</code>, verifier key <code>{key}</code>.{' '}
      {address && <a href={address}>{address}</a>}
    </p>
  );
}
