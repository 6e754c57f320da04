import type { Definition } from '../../ledger/forward/definition.ts';
import type { LedgerState } from '../../ledger/forward/entries.ts';
import type { OpenProject } from '../auth/open-project.ts';
import type { ReadProject } from '../reads/run-read.ts';

export type OpenForward = OpenProject<Definition, LedgerState>;
export type ReadForward = OpenForward & ReadProject;
export type ForwardHandle = Pick<OpenForward, 'ledger' | 'slug' | 'definition'>;
