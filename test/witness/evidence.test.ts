import { expect, test } from 'vitest';
import { toBase64, utf8 } from '../../src/log/bytes.ts';
import { leafHash } from '../../src/log/tree.ts';
import { checkEvidence, formatEvidence } from '../../src/witness/evidence.ts';
import { run, useScratch } from '../support/command.ts';
import { PliableLog } from '../support/witness-runs.ts';

const scratch = useScratch();
const HISTORY = 'abcdefghi';
const log = new PliableLog(HISTORY);
const at = (size) => log.checkpointOf(HISTORY.slice(0, size));
const inclusion = (index, size) => ({
  leaf: toBase64(leafHash(utf8(HISTORY[index]))),
  proof: log.inclusion(index, size),
});
const check = (finding) => checkEvidence(finding, log.signer.key);

test('at every two sizes, a changed entry is proved, and no proof from an honest log frames it', () => {
  for (let size = 2; size <= HISTORY.length; size++) {
    for (let old = 1; old < size; old++) {
      const fork = { finding: 'fork', held: at(old), shown: at(size), inclusion: inclusion(old - 1, size) };
      expect(check({ ...fork, held: log.checkpointOf(`X${HISTORY.slice(1, old)}`) }).proved).toBe(true);
      expect(() => check(fork)).toThrow('agree');
      expect(() => check({ ...fork, inclusion: undefined })).toThrow('show no fork');
      expect(() => check({ ...fork, held: fork.shown, shown: fork.held })).toThrow('has no entry');
      expect(() => check({ ...fork, inclusion: inclusion(old, size) })).toThrow('The proof');
    }
  }
});

const stranger = new PliableLog('', log.signer.key.name).checkpointOf('abX');

test.each([
  [{ finding: 'fork', held: at(3), shown: at(3) }, 'agree'],
  [{ finding: 'fork', held: at(3), shown: stranger }, 'no signature by the key'],
  [{ finding: 'rollback', held: at(3), shown: at(4) }, 'not the smaller'],
  [{ finding: 'other-key', held: at(3), shown: at(4) }, 'signed by this one'],
])('evidence that does not fit its finding is refused: %#', (finding, cause) => {
  expect(() => check(finding)).toThrow(cause);
});

test('verify says what is proof and what is only a word, and does not take the key from the file', async () => {
  const seen = { key: log.key, server: 'https://example.org', slug: 'a', time: '' };
  const verify = (finding, ...flags) =>
    run(['verify', scratch('evidence.json', formatEvidence(finding, seen)), ...flags]);
  const fork = { finding: 'fork', held: at(3), shown: log.checkpointOf('abX') };
  expect((await verify(fork, '--key', log.key)).stdout).toMatch(/^Proved against .* first 3 entries/);
  expect(await verify(fork)).toMatchObject({ status: 1, stderr: expect.stringContaining('--key') });
  const { stdout } = await verify({ finding: 'rollback', held: at(5), shown: at(3) }, '--key', log.key);
  expect(stdout).toMatch(/^NOT proof .*\n.*once had 5 entries/);
});
