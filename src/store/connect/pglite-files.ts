import fs from 'node:fs';
import type { PGlite } from '@electric-sql/pglite';
import { NodeFS } from '@electric-sql/pglite/nodefs';
import { canSyncFolders } from './disk.ts';

type EmscriptenOptions = Parameters<NodeFS['init']>[1];

/** The internals of Emscripten that syncing leans on, and the reason PGlite's version is pinned. */
interface HostFiles {
  stream_ops: { fsync?: (stream: { nfd: number }) => number };
  tryFSOperation(operation: () => void): void;
}

/** PGlite's files on the host's disk, with the `fsync` that Emscripten otherwise skips in silence. */
export class SyncingFiles extends NodeFS {
  override async init(engine: PGlite, options: EmscriptenOptions): ReturnType<NodeFS['init']> {
    return super.init(engine, { ...options, preRun: [...(options.preRun ?? []), addFsync] });
  }
}

function addFsync(module: object): void {
  const files = (module as { NODEFS: HostFiles }).NODEFS;
  files.stream_ops.fsync = ({ nfd }) => {
    // The wrapper hands a failure to PostgreSQL as an errno.
    files.tryFSOperation(() => {
      if (canSyncFolders || !fs.fstatSync(nfd).isDirectory()) fs.fsyncSync(nfd);
    });
    return 0;
  };
}
