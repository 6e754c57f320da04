import type { Headline } from '../api/search/state.ts';
import { toQueryString } from '../requests/fields.ts';

export function moment(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
}

/** The views that must stand beside a p-value wherever it is shown. */
export function otherViews({
  includingWithdrawn,
  verifiedOnly,
}: Omit<Headline, 'measure'>): { label: string; models: number; pValue: number | null }[] {
  return [
    ...(includingWithdrawn ? [{ ...includingWithdrawn, label: 'with withdrawn' }] : []),
    ...(verifiedOnly ? [{ ...verifiedOnly, label: 'verified only' }] : []),
  ];
}

export function projectHref(slug: string, path = '', query: object = {}): string {
  return `/projects/${slug}${path}${toQueryString(query)}`;
}
