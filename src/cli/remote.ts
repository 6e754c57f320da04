import { LedgerClient } from '../../sdk/client.ts';
import type { ClientOptions } from '../../sdk/session.ts';
import type { Flags } from './flags.ts';

export function clientFor(flags: Flags, trust?: ClientOptions['trust']): LedgerClient {
  return new LedgerClient({
    url: flags.url as string | undefined,
    token: flags.token as string | undefined,
    trust,
  });
}
