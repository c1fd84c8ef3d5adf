import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

const FOLDER = join(import.meta.dirname, '..', 'recordings');

function read(name) {
  return gunzipSync(readFileSync(join(FOLDER, `${name}.gz`))).toString();
}

/** The lines of one recording, such as `rest/1-queries`. */
export function recording(name) {
  return read(`${name}.jsonl`)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** The recordings of one folder, in the order in which they ran. */
export function recordingsIn(folder) {
  return readdirSync(join(FOLDER, folder))
    .sort()
    .map((file) => `${folder}/${file.replace('.jsonl.gz', '')}`);
}

export const recordedChains = JSON.parse(read('chains.json'));
export const recordedEconomy = JSON.parse(read('more/staking-chain.json'));
export const recordedKeys = JSON.parse(read('keys.json'));

/** One reply of a real CometBFT, such as `commit`. */
export const cometReply = (name) => JSON.parse(read(`cometbft/${name}.json`));
