import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { app, type ProtocolResponse, protocol, type Session } from 'electron';

const SCHEME = 'app';
const FILES = new URL('../renderer/', import.meta.url);
/** `npm run dev` serves the page itself, for hot reload. */
const DEV_SERVER = app.isPackaged ? undefined : process.env.LATCHKEY_DEV_SERVER;

export const PAGE_URL = DEV_SERVER ?? `${SCHEME}://latchkey/`;

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

const NOT_FOUND: ProtocolResponse = { statusCode: 404, data: Buffer.alloc(0) };

/** Must run before Electron is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** Serves the page to a session, and lets that session reach nothing else. */
export function servePage(session: Session): void {
  // `protocol.handle` would first load all of Node's fetch, for its `Response`, while the page waits.
  session.protocol.registerBufferProtocol(SCHEME, ({ url }, answer) => answer(fileAt(url)));
  session.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !url.replace(/^ws:/, 'http:').startsWith(PAGE_URL) && !url.startsWith('devtools:') });
  });
}

function fileAt(url: string): ProtocolResponse {
  try {
    const { pathname } = new URL(url);
    const file = new URL(pathname === '/' ? 'index.html' : `.${pathname}`, FILES);
    const type = TYPES[extname(file.pathname)];
    if (!type || !file.href.startsWith(FILES.href)) return NOT_FOUND;
    const headers = {
      'content-type': type,
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
    };
    return { data: readFileSync(file), headers };
  } catch {
    return NOT_FOUND;
  }
}
