const TIMEOUT_MS = 10_000;
/** Far more than a checkpoint or a proof, since a receipt holds a whole entry. */
const LARGEST_REPLY = 32 * 2 ** 20;

/** A witness trusts no one whom it calls, so no reply may hold it up, fill its memory or send it elsewhere. */
export async function boundedFetch(
  address: string | URL | Request,
  init: RequestInit = {},
): Promise<Response> {
  // AbortSignal.any would leave a trace of every request on a signal that lives for months.
  const over = new AbortController();
  const stop = () => over.abort();
  const timer = setTimeout(() => over.abort(new Error(`it took over ${TIMEOUT_MS / 1000} s`)), TIMEOUT_MS);
  init.signal?.addEventListener('abort', stop);
  try {
    init.signal?.throwIfAborted();
    const response = await fetch(address, { ...init, redirect: 'manual', signal: over.signal });
    const chunks: Uint8Array[] = [];
    let bytes = 0;
    for await (const chunk of response.body ?? []) {
      bytes += chunk.length;
      if (bytes > LARGEST_REPLY) throw new Error(`its reply has over ${LARGEST_REPLY} bytes`);
      chunks.push(chunk);
    }
    return new Response(bytes > 0 ? Buffer.concat(chunks) : null, response);
  } finally {
    clearTimeout(timer);
    init.signal?.removeEventListener('abort', stop);
  }
}
