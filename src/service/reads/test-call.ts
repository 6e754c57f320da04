import type { RawRequest } from '../../requests/form.ts';
import type { Principal } from '../auth/access.ts';
import type { Ledger } from '../ledger.ts';
import type { Reader } from './reader.ts';

export interface TestCall {
  ledger: Ledger;
  caller: Principal;
  name: string;
  request: RawRequest;
  reader: Reader;
}
