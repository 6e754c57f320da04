import { describe, expect, test } from 'vitest';
import first from '../fixtures/cases/cases.json' with { type: 'json' };
import second from '../fixtures/cases-2/cases.json' with { type: 'json' };
import { run } from '../support/command.ts';

interface Case {
  what: string;
  args: string[];
  /** Three keys give a word that a message must or must not have. Any other is the path of a field in the reply. */
  expect: Record<string, unknown>;
}

const FOLDERS: [string, Case[]][] = [
  ['cases', first],
  ['cases-2', second],
];

describe.each(FOLDERS)('%s', (folder, cases) => {
  test.each(cases)('$what: $args', async ({ args, expect: expected }) => {
    const { refusedOrWarned, warned, notWarned, ...fields } = expected;
    const paths = args.map((arg) =>
      /\.(csv|txt|json|gz|xlsx|feather|dta|mat|rds)$/.test(arg) ? `test/fixtures/${folder}/${arg}` : arg,
    );
    const { stdout, stderr } = await run([...paths, '--json']);
    if (!refusedOrWarned) expect(stdout, stderr).not.toBe('');
    const reply = stdout ? JSON.parse(stdout) : { warnings: [stderr] };
    if (refusedOrWarned || warned) expect(reply.warnings.join()).toContain(refusedOrWarned ?? warned);
    if (notWarned) expect(reply.warnings.join()).not.toContain(notWarned);
    for (const [path, value] of Object.entries(fields)) {
      const found = path.split('.').reduce((inner, key) => inner?.[key], reply);
      expect(found, stderr).toEqual(typeof value === 'number' ? expect.closeTo(value, 8) : value);
    }
  });
});
