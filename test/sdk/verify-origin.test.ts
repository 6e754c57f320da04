import { beforeAll, expect, test } from 'vitest';
import { exportOf, forge, verifyFiles } from '../support/exports.ts';
import { noise } from '../support/models.ts';
import { useSharedServer } from '../support/server.ts';

const server = useSharedServer();
let files;
let origin;

beforeAll(async () => {
  const { client, slug, created } = await server.project({ slug: 'old-rules' });
  await client.submit(slug, noise(2));
  files = await exportOf(client, slug);
  origin = created.origin;
});

/** Verifies the log with its first entry changed, and signed again with the project's own key. */
function verifyChanged(change) {
  const signer = server.ledger.identity.signerFor('old-rules');
  return verifyFiles(forge(files, signer, ([first]) => change(first)));
}

const REFUSED = { name: 'BadEntryError', index: 0, message: expect.stringContaining('another log') };

test('a log whose origin ends in its slug verifies', async () => {
  expect(origin).toMatch(/\/old-rules$/);
  expect(await verifyChanged(() => {})).toMatchObject({ origin, size: 2 });
});

test.each([
  ['another project', 'new-rules'],
  ['the end of the name', 'rules'],
  ['the start of the name', 'old'],
])("a signed log fails when its slug is not the checkpoint's, but %s", async (_, slug) => {
  await expect(verifyChanged((first) => Object.assign(first.definition, { slug }))).rejects.toMatchObject(
    REFUSED,
  );
});

test('a signed log fails when its first entry names the same slug on another server', async () => {
  await expect(
    verifyChanged((first) => Object.assign(first, { origin: 'ledger.example.org/old-rules' })),
  ).rejects.toMatchObject(REFUSED);
});
