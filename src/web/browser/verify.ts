import { describeWitnessed } from '../../analysis/witnessed.ts';
import { equalBytes, fromUtf8, toBase64, utf8 } from '../../log/bytes.ts';
import { openCheckpoint } from '../../log/checkpoint.ts';
import { parseVerifierKey } from '../../log/keys.ts';
import { checkCosignatures } from '../../log/sightings.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../../log/tree.ts';
import { count, probability } from '../../wording.ts';
import { signedPValue } from './kinds.ts';

/** Says each thing as soon as it is known, and throws at the first that fails. */
async function check(
  { key = '', checkpoint = '', entries = '', cosigned = '[]', measure = '', pValue = '' }: DOMStringMap,
  say: (text: string) => void,
): Promise<void> {
  const head = openCheckpoint(checkpoint, parseVerifierKey(key));
  say(
    `The checkpoint of ${count(head.size, 'entry')} carries a valid Ed25519 signature by the key shown on this page.`,
  );

  const response = await fetch(entries);
  if (!response.ok) throw new Error(`the entries could not be fetched (${response.status})`);
  const lines = fromUtf8(new Uint8Array(await response.arrayBuffer()))
    .split('\n')
    .slice(0, -1);
  const leaves = lines.map((line) => leafHash(utf8(line)));
  const tree = leaves.reduce((frontier, leaf) => appendLeaf(frontier, leaf).frontier, EMPTY_TREE);
  if (tree.size !== head.size || !equalBytes(rootHash(tree), head.root))
    throw new Error('the entries do not hash to the signed root');
  say(`All ${count(tree.size)} entries, hashed here, give the signed root ${toBase64(head.root)}.`);

  const [first, last] = [lines[0], lines[lines.length - 1]].map((line) => JSON.parse(line));
  const signed = signedPValue(first, last, measure);
  if (String(signed ?? '') !== pValue)
    throw new Error('the p-value on this page is not the one in the signed log');
  if (signed !== null)
    say(`The last of them records the p-value that this page shows, ${probability(signed)}.`);

  for (const witness of JSON.parse(cosigned) as { key: string; note: string }[]) {
    const keys = [parseVerifierKey(witness.key, 'witness')];
    const { witnesses, longest } = await checkCosignatures([witness.note], keys, {
      origin: head.origin,
      leaves,
    });
    // On the page of a past state, the cosignature may be of entries that were not fetched.
    if (longest > head.size) continue;
    const { size, text } = describeWitnessed({ witnesses, quorum: 1, size: head.size });
    if (size === 0) throw new Error(`the page's cosignature is not that of ${keys[0].name} on this log`);
    say(`${text} Its cosignature is valid, under the key that the project's owner listed.`);
  }
}

export function enableVerifyButton(): void {
  document.documentElement.classList.add('scripted');
  // On the document, because a live update replaces the button.
  document.addEventListener('click', async ({ target }) => {
    if (!(target instanceof HTMLElement) || target.id !== 'verify') return;
    const list = document.getElementById('verified');
    const say = (text: string, className = 'passed') =>
      list?.append(Object.assign(document.createElement('li'), { textContent: text, className }));
    list?.replaceChildren();
    try {
      await check(target.dataset, say);
      say(
        "Not checked: that the log's data give this p-value, whose keys these are, and this script itself, which came from the same server. For those, verify the export with a key that you trust.",
        'unchecked',
      );
    } catch (error) {
      say(`Failed: ${(error as Error).message}.`, 'failed');
    }
  });
}
