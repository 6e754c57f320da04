import type { CreatedProject, ProjectRequest } from '../../src/api/search/projects.ts';
import type { Appended } from '../../src/api/search/state.ts';
import { digestOf } from '../../src/ledger/blob.ts';
import { LATEST_FORMAT } from '../../src/ledger/formats.ts';
import { canonicalBytes, canonicalJson } from '../../src/ledger/json.ts';
import { utf8 } from '../../src/log/bytes.ts';
import type { Session } from '../session.ts';
import type { Written } from './submit.ts';

export interface NewProject extends Omit<ProjectRequest, 'benchmark' | 'target' | 'riskFree' | 'periods'> {
  benchmark?: number | ArrayLike<number>;
  target?: ArrayLike<number>;
  riskFree?: number | ArrayLike<number>;
  periods?: readonly (string | number)[];
}

export function createSearch(session: Session, project: NewProject): Promise<CreatedProject & Written> {
  const asked: Record<string, unknown> = { ...project, ledgerFormat: project.ledgerFormat ?? LATEST_FORMAT };
  // The server turns a holdout's fraction or first period, and a q of "auto", into numbers of its own.
  const resolved = ['holdout', ...(project.q === 'auto' ? ['q'] : [])];
  return session.append<'search', 'project', CreatedProject>(
    project.slug,
    { path: '/v1/projects', json: asked },
    {
      kind: 'search',
      type: 'project',
      matches: ({ definition, format }) =>
        format === asked.ledgerFormat &&
        canonicalJson([definition.panel ?? null]) === canonicalJson([project.panel ?? null]) &&
        !definition.holdout === !project.holdout &&
        (definition.headlineTest === 'spa') === (project.headline === 'spa') &&
        Object.entries(definition).every(
          ([name, value]) =>
            typeof value === 'object' || resolved.includes(name) || value === (asked[name] ?? value),
        ),
    },
  );
}

export function sendShareFile<Reply extends Appended>(
  session: Session,
  slug: string,
  file: string | Uint8Array,
  to: { path: string; query?: object; idempotencyKey?: string },
): Promise<Reply & Written> {
  const bytes = typeof file === 'string' ? utf8(file) : file;
  const sha256 = digestOf(bytes);
  const idempotencyKey = digestOf(canonicalBytes([sha256, to]));
  return session.append<'search', 'contribution', Reply>(
    slug,
    { ...to, bytes, mediaType: 'text/plain', idempotencyKey },
    { kind: 'search', type: 'contribution', matches: (entry) => entry.imported?.sha256 === sha256 },
  );
}
