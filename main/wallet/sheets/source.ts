import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { MAX_SHEET_BYTES, type SheetSource } from '../../../shared/contract/sheets.ts';
import { gradually, type Parcel } from '../../async/parcels.ts';
import type { Files } from '../../io/files.ts';
import type { Host } from '../host.ts';
import { hasId } from './cells.ts';
import { type Layout, worthOf } from './header.ts';
import { SheetError, type Table } from './table.ts';

const ZIP_SIGNATURE = Buffer.from('PK\x03\x04');
const WORKBOOK_HEAP_MIB = 1024;
const WORKBOOK_TIMEOUT_MS = 120_000;

/** The tables in a file or in pasted text. A file is known by its content, whatever its name ends in. */
export async function tablesFrom(
  { files, host }: { files: Pick<Files, 'read'>; host: Pick<Host, 'workbookWorker'> },
  source: SheetSource,
  layout: Layout,
): Promise<Table[]> {
  const { readText, textOfSheet } = await import('./text.ts');
  const fromText = async (text: string, name = '') => ({
    name,
    rows: await readText(text, (cells) => worthOf(cells, layout)),
  });
  if ('pasted' in source) return [await fromText(source.pasted)];
  const file = await files.read(source.file, MAX_SHEET_BYTES);
  const isWorkbook = ZIP_SIGNATURE.equals(file.subarray(0, ZIP_SIGNATURE.length));
  if (!isWorkbook) return [await fromText(textOfSheet(file))];
  const tables = await readInWorker(file, host.workbookWorker);
  return Promise.all(
    tables.map((table) => (isUnsplit(table) ? fromText(linesOf(table), table.name) : table)),
  );
}

/** A spreadsheet that expects another separator puts each line of a text into one cell. */
function isUnsplit({ rows }: Table): boolean {
  return (
    rows.every(({ cells, isHidden }) => cells.length === 1 && !isHidden && !/[\r\n]/.test(cells.join())) &&
    rows.some(({ cells }) => cells.some(hasId))
  );
}

function linesOf({ rows }: Table): string {
  return rows.map(({ row, cells }, i) => '\n'.repeat(row - (rows[i - 1]?.row ?? 1)) + cells.join()).join('');
}

/** Parsing a large workbook takes seconds without a pause, and its code is of no use until one is opened. */
async function readInWorker(file: Uint8Array, script: URL): Promise<Table[]> {
  const worker = new Worker(script, {
    workerData: file,
    resourceLimits: { maxOldGenerationSizeMb: WORKBOOK_HEAP_MIB },
  });
  try {
    const [tables] = await once(worker, 'message', { signal: AbortSignal.timeout(WORKBOOK_TIMEOUT_MS) });
    return await Promise.all(
      tables.map(async (table: Parcel & { name: string }) => ({
        name: table.name,
        rows: await gradually.unpack(table),
      })),
    );
  } catch (cause) {
    const message =
      cause instanceof Error && cause.name === 'SheetError'
        ? cause.message
        : 'This file is damaged, or is not an .xlsx workbook. In your spreadsheet, save it as CSV or .xlsx.';
    throw new SheetError(message, { cause });
  } finally {
    await worker.terminate();
  }
}
