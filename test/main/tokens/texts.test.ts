import { expect, test } from 'vitest';
import { readEvmText } from '../../../main/tokens/ft4/texts.ts';
import { recording, recordingsIn } from '../../support/recordings.ts';

const KINDS = {
  'ft4.get_auth_message_template': 'operation',
  'ft4.get_register_account_message': 'registration',
};

test('no text that a real node has given to be signed is taken for a plain message', () => {
  const given = ['ft4-1.0.0', 'ft4-1.1.0', 'more']
    .flatMap(recordingsIn)
    .filter((name) => !name.endsWith('.gz'))
    .flatMap(recording)
    .filter(({ status, requestDecoded }) => status === 200 && KINDS[requestDecoded?.[0]]);
  expect(given.length).toBeGreaterThan(30);
  for (const { requestDecoded, responseDecoded } of given) {
    const text = responseDecoded.replace(/\{\w+\}/g, 'AB'.repeat(32));
    expect(readEvmText(text).kind, text).toBe(KINDS[requestDecoded[0]]);
  }
});
