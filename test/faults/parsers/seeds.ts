import { fromHex } from '../../../shared/bytes.ts';
import { recording, recordingsIn } from '../../support/recordings.ts';

const once = new Map();

/** Every exchange with the real node in one folder of recordings, with both bodies as bytes. */
export function exchangesIn(folder) {
  const bytesOf = (hex, text) => (hex ? Buffer.from(hex, 'hex') : Buffer.from(text ?? ''));
  const read = () =>
    recordingsIn(folder)
      .flatMap(recording)
      .map((exchange) => ({
        ...exchange,
        request: bytesOf(exchange.requestBodyHex, exchange.requestBody),
        response: bytesOf(exchange.responseBodyHex, exchange.responseBody),
      }));
  if (!once.has(folder)) once.set(folder, read());
  return once.get(folder);
}

/** The first of each kind, so that a common kind does not crowd out the rare ones. */
export function oneOfEach(items, kindOf) {
  return [...Map.groupBy(items, kindOf).values()].map(([first]) => first);
}

export function postedTransactions() {
  return [...exchangesIn('ft4-1.1.0'), ...exchangesIn('ft3')]
    .filter(({ method, path, status }) => method === 'POST' && path.startsWith('/tx/') && status === 200)
    .map(({ request }) => (request[0] === 0x7b ? fromHex(JSON.parse(request).tx) : request));
}

export function restReply(name) {
  return JSON.parse(exchangesIn('rest').find(({ step }) => step === name).response);
}
