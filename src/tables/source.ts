/** A file that can be read in pieces, so that it need not be held in memory beside its own numbers. */
export interface Source {
  size: number;
  /** Fills `target` with the bytes from `position` on. */
  read(target: Uint8Array, position: number): void;
}

export function sourceOf(file: Uint8Array | Source): Source {
  if ('read' in file) return file;
  return { size: file.length, read: (target, at) => target.set(file.subarray(at, at + target.length)) };
}

export function bytesBetween(source: Source, from: number, to: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(to - from);
  source.read(bytes, from);
  return bytes;
}

/** The first `most` bytes, or all if there are fewer. */
export function startOf(source: Source, most: number): Uint8Array {
  return bytesBetween(source, 0, Math.min(most, source.size));
}

export function bytesIn(file: Uint8Array | Source): Uint8Array {
  return 'read' in file ? startOf(file, file.size) : file;
}
