import { parentPort, workerData } from 'node:worker_threads';
import { atOnce } from '../../async/parcels.ts';
import { readWorkbook } from './workbook.ts';

const tables = await readWorkbook(workerData);
parentPort?.postMessage(tables.map(({ name, rows }) => ({ name, ...atOnce.pack(rows) })));
