import { toQueryString } from '../requests/fields.ts';

export function moment(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
}

export function projectHref(slug: string, path = '', query: object = {}): string {
  return `/projects/${slug}${path}${toQueryString(query)}`;
}

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
