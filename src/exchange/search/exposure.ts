import type { Visibility } from '../../api/projects.ts';
import { type Notice, notice, remedy } from '../../notices.ts';

// Ways in which a share file may make public what was private. The server says so afterwards, and the command before.

export function importExposure(source?: Visibility, asked?: Visibility): Notice[] {
  if (source || asked) return [];
  return [
    notice(
      'public-by-default',
      'This share file is too old to say whether its project was private, so importing it makes a public project, whose data and results anyone can read. A project keeps its visibility for ever.',
      remedy('visibility', 'imports it as a private project instead', 'private'),
    ),
  ];
}

export function mergeExposure(source: Visibility | undefined, into: Visibility): Notice[] {
  if (source !== 'private' || into !== 'public') return [];
  return [
    notice(
      'private-into-public',
      "This evidence comes from a private project, and this project is public. Merging it lets anyone read the source's name, its number of models and their summary, even after a withdrawal.",
    ),
  ];
}
