import { expect, test } from 'vitest';
import { prints, runAsDependent } from '../../support/command.ts';

test('latchkey/postchain loads on plain Node with its types, and exports only what it promises', async () => {
  const program = `
    import * as postchain from 'latchkey/postchain';

    export async function types(client: postchain.ChainClient) {
      // @ts-expect-error A result has no type until one is named.
      const text: string = await client.query('hello');
      // @ts-expect-error The arguments must be those of the named type.
      await client.query<string, { name: string }>('get_note', { name: 1 });
      // @ts-expect-error There are two hash versions.
      postchain.merkleHash(text, 3);
    }
    console.log(process.versions.electron, Object.keys(postchain).join());`;
  const promised = `Int64 LatchkeyError TransactionBuilder checkReceiptFile createClient createIccfProof decodeGtv
    decodeTransaction encodeGtv formatReceiptFile isBlockAnchored keySigner merkleHash openDirectory
    proveAnchoring proveTransaction verifyProof`;
  expect(await runAsDependent(program)).toEqual(prints(`undefined ${promised.split(/\s+/)}\n`));
});

test('the libraries throw one class of error', async () => {
  const program = `
    import { decodeGtv } from 'latchkey/postchain';
    import { LatchkeyError } from 'latchkey/relay';

    try {
      decodeGtv(new Uint8Array([1]));
    } catch (error) {
      console.log(error instanceof LatchkeyError);
    }`;
  expect(await runAsDependent(program)).toEqual(prints('true\n'));
});
