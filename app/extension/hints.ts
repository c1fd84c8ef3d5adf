import { toHex } from '../../shared/bytes.ts';
import { HINT_QUERIES, MAX_HINT_BYTES, MAX_HINTS } from '../../shared/extension.ts';

const QUERY_PATH = /\/query_gtv\/[0-9a-f]{64}$/i;
/** A query's name comes first in its body, after a few bytes of lengths. */
const NAME_WITHIN = 64;

/** Watches the page's requests, and keeps its last queries for FT4's texts. Gives a way to read those, newest first. */
export function watchForHints(): () => Promise<string[]> {
  let hints: string[] = [];
  let reading: Promise<unknown> = Promise.resolve();

  function keep(bytes: Uint8Array): void {
    const start = String.fromCharCode(...bytes.subarray(0, NAME_WITHIN));
    if (bytes.length > MAX_HINT_BYTES || !Object.values(HINT_QUERIES).some((name) => start.includes(name)))
      return;
    hints = [...new Set([toHex(bytes), ...hints])].slice(0, MAX_HINTS);
  }

  /** Whatever goes wrong here, the page's own request must go out as it was made. */
  function note(url: unknown, body: unknown): void {
    try {
      if (!QUERY_PATH.test(String(url))) return;
      if (ArrayBuffer.isView(body)) keep(new Uint8Array(body.buffer, body.byteOffset, body.byteLength));
      else if (body instanceof ArrayBuffer) keep(new Uint8Array(body));
      else if (body instanceof Blob || body instanceof Request) {
        const read = (body instanceof Request ? body.clone() : body).arrayBuffer();
        reading = Promise.allSettled([reading, read.then((buffer) => keep(new Uint8Array(buffer)))]).then(
          () => {},
        );
      }
    } catch {}
  }

  window.fetch = observed(window.fetch, (_, [resource, init]) =>
    resource instanceof Request ? note(resource.url, init?.body ?? resource) : note(resource, init?.body),
  );
  const { prototype } = XMLHttpRequest;
  const urls = new WeakMap<object, unknown>();
  prototype.open = observed(prototype.open, (request, [, url]) => urls.set(request, url));
  prototype.send = observed(prototype.send, (request, [body]) => note(urls.get(request), body));

  return () => reading.then(() => hints);
}

function observed<Original extends (...args: never[]) => unknown>(
  original: Original,
  observe: (receiver: object, args: Parameters<Original>) => void,
): Original {
  return new Proxy(original, {
    apply(target, receiver, args: Parameters<Original>) {
      observe(receiver, args);
      return Reflect.apply(target, receiver, args);
    },
  });
}
