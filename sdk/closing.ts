import { NoticeError } from '../src/errors.ts';
import { type Notice, notice } from '../src/notices.ts';
import { ApiError } from './errors.ts';
import type { Of, Wanted } from './kinds.ts';
import { type Checked, ofKind, type Session } from './session.ts';
import { projectPath } from './transport.ts';
import { type WarningOptions, warnOf } from './warnings.ts';

export interface CloseOptions<Kind extends Wanted = 'search'> extends WarningOptions {
  /** Return true to close, which is then refused if the log has grown since the preview. It needs a server that has previews. */
  confirm?(preview: Of<Kind, 'closingPreview'>): boolean | Promise<boolean>;
  /** The size of a preview that you fetched yourself. The closing is refused if the log has grown since. */
  size?: number;
}

export const NO_PREVIEW: Notice = notice(
  'no-preview',
  'This server is too old to show what a closing will do. Closing cannot be undone, and where there is a holdout, work that is still sealed has no finalist.',
);

/** A released server has no preview. Its 404 looks like that of a missing project, which the next request will meet. */
export function unlessReleased(error: unknown): undefined {
  if (!(error instanceof ApiError && [404, 405].includes(error.status))) throw error;
}

export async function closeProject<Kind extends Wanted>(
  session: Session,
  { slug, kind }: { slug: string; kind: Kind },
  reason: string | undefined,
  { confirm, onWarning, size }: CloseOptions<Kind>,
): Promise<(Of<'all', 'appended'> & Checked) | undefined> {
  const path = projectPath(slug, 'closing');
  const shown = await session.http.json<object>({ path }).catch(unlessReleased);
  const preview = shown && ofKind<Of<Kind, 'closingPreview'>>(kind, slug, shown);
  if (confirm && !preview) {
    // This fails first if it was the project that was missing, and not the route.
    await session.http.json({ path: projectPath(slug) });
    throw new NoticeError(NO_PREVIEW);
  }
  if (preview && (onWarning || !confirm)) await warnOf(preview.notices, { onWarning });
  if (preview && confirm && !(await confirm(preview))) return undefined;
  const json = { reason, size: size ?? (confirm && preview?.size) };
  return session.append(
    slug,
    { path, json },
    { kind: 'all', type: 'closing', matches: (entry) => entry.reason === reason },
  );
}
