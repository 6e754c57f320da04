import { expect } from 'vitest';

// Vitest lists an array's keys as strings before it compares them, which is slow over thousands of draws. This says
// "equal" of two typed arrays of one type that have the same bytes, and leaves every other case to Vitest.
expect.addEqualityTesters([
  function sameBytes(a, b) {
    if (!ArrayBuffer.isView(a) || !ArrayBuffer.isView(b) || a.constructor !== b.constructor) return undefined;
    const [left, right] = [a, b].map((view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength));
    return left.equals(right) ? true : undefined;
  },
]);
