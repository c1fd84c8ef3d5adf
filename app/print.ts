import { randomUUID } from 'node:crypto';
import { BrowserWindow, session } from 'electron';
import { LatchkeyError } from '../shared/errors.ts';

const PAGE_URL = 'app://print/';
const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
};

/** Lays a page out in a hidden window that runs no script, reaches nothing else and stores nothing. */
export async function printPdf(page: string): Promise<Uint8Array> {
  const own = session.fromPartition(`print ${randomUUID()}`);
  own.protocol.handle('app', () => new Response(page, { headers: HEADERS }));
  own.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: url !== PAGE_URL }));
  own.setSpellCheckerEnabled(false);
  const window = new BrowserWindow({
    show: false,
    webPreferences: { session: own, javascript: false, sandbox: true, spellcheck: false, devTools: false },
  });
  try {
    await window.loadURL(PAGE_URL);
    return await window.webContents.printToPDF({
      preferCSSPageSize: true,
      printBackground: true,
      generateTaggedPDF: true,
    });
  } catch (cause) {
    throw new LatchkeyError('The PDF could not be laid out. Try again, or export CSV.', { cause });
  } finally {
    window.destroy();
    own.protocol.unhandle('app');
  }
}
