import type { OfAnyKind } from '../src/api/kinds.ts';
import type { AnyEntry, KindName } from '../src/ledger/kinds.ts';
import { checkReply } from './search/check-reply.ts';
import type { Transport } from './transport.ts';

interface SdkKind {
  /** Throws unless a write's reply shows the state that its signed entry records. */
  checkReply(
    reply: OfAnyKind<'appended'> & { replayed: boolean },
    entry: AnyEntry,
    from: { http: Transport; slug: string; project(): Promise<OfAnyKind<'project'>> },
  ): Promise<void>;
}

export const KINDS: Record<KindName, SdkKind> = { search: { checkReply } };
