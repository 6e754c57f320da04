import type { KindName } from '../../ledger/kinds.ts';
import { accountOfForward } from './forward/account.tsx';
import type { Account } from './model.ts';
import { accountOfSearch } from './search/account.tsx';

/** Each is given only a log and details of its own kind. They stand apart from the pages, which need a server. */
export const KINDS: Record<KindName, (log: never, details: never) => Promise<Account>> = {
  search: accountOfSearch,
  forward: accountOfForward,
};
