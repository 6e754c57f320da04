import { createHash } from 'node:crypto';
import { unzipSync } from 'fflate';
import { routes } from '../../src/http/routes/index.ts';
import { createApp } from '../../src/server/app.ts';
import { ADMIN } from './server.ts';

export const ROLES = ['nobody', 'admin', 'outsider', 'reader', 'contributor', 'owner'];

const WORD = /[A-Za-z0-9+/]{43,}={0,2}/g;
const OPAQUE = /[A-Za-z0-9+/]{102}==|[A-Za-z0-9+/]{91}=|[A-Za-z0-9+/]{43}=|[0-9a-f]{64}/g;

/** Takes the signatures, hashes and digests out of a text. */
function split(whole: string) {
  const opaque: string[] = [];
  const take = (found: string) => `#${opaque.push(found)}`;
  return { text: whole.replace(WORD, (word) => word.replace(OPAQUE, take)), opaque };
}

const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');

/** Every route that the server mounts, the site's too, with the names of its query's fields where it declares them. */
export function routeTable(ledger) {
  const mounted = createApp(ledger).routes.filter(({ method }) => method !== 'ALL');
  return mounted.map(({ method, path }) => {
    const pattern = path.replace(/:(\w+)/g, '{$1}');
    const declared = routes.find(({ spec }) => spec.path === pattern && spec.method === method.toLowerCase());
    return {
      route: `${method} ${pattern}`,
      query: declared && Object.keys(declared.spec.query?.shape ?? {}),
    };
  });
}

/** A body as text that can be compared, with whatever it packs or encodes laid open. */
async function bodyOf(response: Response, route: string, salted: Set<string>): Promise<string> {
  const unsalted = (blob) =>
    latin1(salted.has(createHash('sha256').update(blob).digest('hex')) ? blob.subarray(32) : blob);
  const type = response.headers.get('content-type') ?? '';
  if (type.includes('event-stream')) {
    let text = '';
    for await (const chunk of response.body) {
      text += latin1(chunk);
      if (text.includes('\n\n')) break;
    }
    return text;
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (type.includes('zip'))
    return Object.entries(unzipSync(bytes))
      .map(([name, content]) => `${name}\n${unsalted(content)}`)
      .join('\n');
  // The rest are the process's own timings and memory.
  if (route === 'GET /metrics')
    return latin1(bytes)
      .match(/^ledger_\w+_(total|count)\b.*/gm)
      .join('\n');
  return unsalted(bytes).replace(/^extra (\S+)$/m, (_, entry) => atob(entry));
}

/** Sends requests to one server as each role, and keeps all that comes back. */
export class Onlooker {
  readonly server;
  readonly tokens: Record<string, string> = { admin: ADMIN };
  /** The digests of blobs that may be served, and whose first 32 bytes are random. */
  readonly salted = new Set<string>();
  seen: { route: string; slug?: string; request: string; status: number; text: string; opaque: string[] }[] =
    [];

  constructor(server) {
    this.server = server;
  }

  /** `route` is as in the table, and `params` fill its pattern. Gives the last role's reply. */
  async send(route, { params = {}, query = '', body = undefined, roles = ROLES } = {}) {
    const { url } = this.server;
    const [method, pattern] = route.split(' ');
    const path = pattern.replace(/\{(\w+)\}/g, (_, name) => params[name]) + query;
    const isJson = body?.constructor === Object;
    let last;
    for (const role of roles) {
      const token = this.tokens[role];
      const response = await fetch(url + path, {
        method,
        redirect: 'manual',
        body: isJson ? JSON.stringify(body) : body,
        headers: {
          origin: url,
          ...(token && { authorization: `Bearer ${token}`, cookie: `ledger_token=${token}` }),
          ...(isJson && { 'content-type': 'application/json' }),
        },
      });
      const { status, headers } = response;
      last = { status, body: await bodyOf(response, route, this.salted) };
      const varying = route === 'GET /metrics' ? ['date', 'content-length'] : ['date'];
      const head = [...headers].filter(([name]) => !varying.includes(name)).join('\n');
      const text = `${status}\n${head}\n\n${last.body}`
        .replaceAll(new URL(url).host, 'HOST')
        .replace(/("token":"|ledger_token=)[^";]+/g, '$1TOKEN')
        // A preview's ticket is the digest of the very file that its reader has just sent.
        .replace(/ticket=[0-9a-f]{64}/, 'ticket=TICKET')
        // A form's turn is random, and only tells a second click from a second sending.
        .replace(/(name="turn" value=")[^"]+/g, '$1TURN');
      this.seen.push({
        route,
        slug: params.slug,
        request: `${role}: ${method} ${split(path).text}`,
        status,
        ...split(text),
      });
    }
    return last;
  }

  /** Every digest and hash in some replies, in hex, in order of appearance. */
  digests(among: (reply: Onlooker['seen'][number]) => boolean): string[] {
    const found = new Set(this.seen.filter(among).flatMap(({ opaque }) => opaque));
    return [...found].flatMap((word) =>
      word.length === 44 ? Buffer.from(word, 'base64').toString('hex') : word.length === 64 ? word : [],
    );
  }
}
