import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { sql as statement } from 'drizzle-orm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { lockFolder } from '../../src/store/connect/folder-lock.ts';
import { openDatabase } from '../../src/store/connect/index.ts';
import { compiled } from '../support/compile.ts';
import { freshFolder } from '../support/database.ts';

function emptyFolder(name = 'data') {
  const parent = fs.mkdtempSync(join(tmpdir(), 'ledger-test-'));
  onTestFinished(() => fs.rmSync(parent, { recursive: true }));
  fs.mkdirSync(join(parent, name), { recursive: true });
  return join(parent, name);
}

async function clonedFolder() {
  const { location, drop } = await freshFolder();
  onTestFinished(drop);
  return location.folder;
}

async function open(folder: string) {
  const database = await openDatabase({ folder });
  onTestFinished(database.close);
  return database.sql;
}

/** Opens the folder in another process, runs the code, prints a line and stays alive. */
function startProcess(folder: string, code = '') {
  const script = `
    import fs from 'node:fs';
    import { openDatabase } from '${pathToFileURL(compiled('src/store/connect/index.ts'))}';
    const { sql } = await openDatabase({ folder: ${JSON.stringify(folder)} });
    ${code}
    console.log('ready');
    process.stdin.resume();`;
  const child = spawn(process.execPath, ['--input-type=module', '--eval', script]);
  const errors = text(child.stderr);
  const exited = once(child, 'exit');
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  onTestFinished(kill);
  return { ready: once(child.stdout, 'data'), errors, exited, kill };
}

describe('the embedded database', () => {
  test('keeps a second process out, and loses no commit when the first is killed', async () => {
    const folder = await clonedFolder();
    const first = startProcess(folder, `await sql.execute('create table probe as select 7 as id');`);
    await first.ready;
    await expect(openDatabase({ folder })).rejects.toThrow(`${folder} is in use`);
    await first.kill();
    const sql = await open(folder);
    expect(await sql.select({ id: statement`id` }).from(statement`probe`)).toEqual([{ id: 7 }]);
  });

  test('starts afresh when its first start was killed half-way', async () => {
    const folder = emptyFolder();
    const first = startProcess(folder);
    await vi.waitUntil(() => fs.existsSync(join(folder, 'pgdata.new/base')), {
      timeout: 100_000,
      interval: 5,
    });
    await first.kill();
    expect(fs.existsSync(join(folder, 'pgdata'))).toBe(false);
    const sql = await open(folder);
    expect(await sql.$count(statement`ledger_migrations`)).toBeGreaterThan(0);
  });

  test('stops the process, rather than confirm a commit that it could not sync', async () => {
    const child = startProcess(
      await clonedFolder(),
      `fs.fsyncSync = () => { throw Object.assign(new Error(), { code: 'ENOSPC' }); };
       await sql.execute('create table probe (id integer)');`,
    );
    expect(await Promise.race([child.exited, child.ready])).toEqual([1, null]);
    expect(await child.errors).toMatch(/cannot go on.*could not fsync.*No space left/);
  });

  test('says what is wrong with a damaged folder', async () => {
    const folder = await clonedFolder();
    fs.writeFileSync(join(folder, 'pgdata/global/pg_control'), 'junk');
    await expect(openDatabase({ folder })).rejects.toThrow(
      `${folder}: could not read file "global/pg_control"`,
    );
  });

  test('makes a checkpoint by itself once its log has grown', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const sql = await open(await clonedFolder());
    const checkpoint = () => sql.select({ at: statement`redo_lsn` }).from(statement`pg_control_checkpoint()`);
    const before = await checkpoint();
    await sql.execute(statement`select pg_logical_emit_message(true, 'filler', repeat('x', 70000000))`);
    expect(await checkpoint()).toEqual(before);
    vi.runOnlyPendingTimers();
    await expect.poll(checkpoint, { timeout: 60_000 }).not.toEqual(before);
  });

  test('syncs the write-ahead log at every commit', async () => {
    const folder = await clonedFolder();
    const sql = await open(folder);
    await sql.execute(statement`create table probe (id integer)`);
    const wal = join(folder, 'pgdata/pg_wal');
    const segments = fs.readdirSync(wal).map((name) => fs.statSync(join(wal, name)).ino);
    const fsync = vi.spyOn(fs, 'fsyncSync');
    onTestFinished(() => fsync.mockRestore());
    for (let id = 0; id < 5; id++) {
      fsync.mockClear();
      await sql.transaction((transaction) =>
        transaction.execute(statement`insert into probe values (${id})`),
      );
      expect(fsync.mock.calls.some(([file]) => segments.includes(fs.fstatSync(file).ino))).toBe(true);
    }
  });
});

describe.each([
  ['short', 'data'],
  ['long', join('é'.repeat(60), 'deep '.repeat(30).trim())],
])('the lock on a %s path', (_, name) => {
  test('goes to exactly one of several that ask together, and to the next after it', async () => {
    const folder = emptyFolder(name);
    const outcomes = await Promise.allSettled(Array.from({ length: 4 }, () => lockFolder(folder)));
    const winners = outcomes.filter((outcome) => outcome.status === 'fulfilled');
    expect(winners).toHaveLength(1);
    await winners[0].value();
    await (await lockFolder(folder))();
  });

  test('holds under another name for the folder', async () => {
    const folder = emptyFolder(name);
    const alias = join(emptyFolder(), 'alias');
    fs.symlinkSync(folder, alias, 'junction');
    onTestFinished(await lockFolder(folder));
    await expect(lockFolder(alias)).rejects.toThrow(`${alias} is in use`);
  });
});
