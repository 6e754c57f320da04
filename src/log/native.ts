/** Node's own cryptography, which is tens of times faster than the portable kind; undefined in a browser. */
export const native: ReturnType<typeof find> = find();

function find() {
  return globalThis.process?.getBuiltinModule?.('node:crypto');
}
