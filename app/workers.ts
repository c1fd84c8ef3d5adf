/** The threads' programs, as the build names them. */
export const STORE_WORKER = new URL('./store-thread.cjs', import.meta.url);
export const WORKBOOK_WORKER = new URL('./workbook-worker.js', import.meta.url);
