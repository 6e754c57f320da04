import type { Format } from '../../../ledger/formats.ts';
import type { Declaration } from '../../../stats/testing/declaration.ts';
import { testNamed } from '../../registry.ts';
import { FORMAT_1_TESTS, inFormat1, notRecordedInFormat1 } from './format-1-tests.ts';

/** A test as a project of this format records it and reruns it. Without a format, it is today's test. */
export function testRecordedIn(format: Format | undefined, name: string): Declaration {
  const test = testNamed(name);
  if (format !== 1) return test;
  if (!FORMAT_1_TESTS.includes(name)) throw notRecordedInFormat1(name);
  return inFormat1(test);
}
