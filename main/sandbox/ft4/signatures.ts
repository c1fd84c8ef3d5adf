import { equalBytes, toHex } from '../../../shared/bytes.ts';
import { recoverEvmSigner } from '../../postchain/evm.ts';
import { at, bytesToText, ensure, fail } from '../dapp/errors.ts';
import { Module, type OperationContext } from '../dapp/module.ts';
import { operationArguments } from '../dapp/records.ts';
import { bytes, integer, list, nullable, type ValueOf } from '../dapp/types.ts';
import { type Descriptor, hasFlags, termsOf } from './descriptors.ts';
import { messageTemplate } from './handlers.ts';

const ADDRESS_SIZE = 20;
const PUBLIC_KEY_SIZE = 33;

export const signatureModel = new Module('lib.ft4.core.auth');

const Signature = signatureModel.struct('signature', { r: bytes, s: bytes, v: integer });
type Signature = ValueOf<typeof Signature>;

export const Signatures = list(nullable(Signature));
export const evmSignaturesParameters = { signers: list(bytes), signatures: Signatures };

export function hasSigned(context: OperationContext, key: Uint8Array): boolean {
  return context.signers.some((signer) => equalBytes(signer, key));
}

/** The text that an EVM key signs for the running operation. Its nonce ties it to the arguments and the counter. */
export function evmMessage(
  context: OperationContext,
  ids: { account_id: Uint8Array; auth_descriptor_id: Uint8Array },
  counter: number,
): string {
  const { chainRid, operation } = context;
  return messageTemplate(context, operation)
    .replaceAll('{account_id}', toHex(ids.account_id))
    .replaceAll('{auth_descriptor_id}', toHex(ids.auth_descriptor_id))
    .replaceAll('{nonce}', toHex(context.hash([chainRid, operation.name, operation.args, counter])))
    .replaceAll('{blockchain_rid}', toHex(chainRid));
}

/** For `ft_auth`: enough of the descriptor's keys are signers of the transaction. */
export function checkKeys(context: OperationContext, descriptor: Descriptor, flags: string[]): void {
  const { required, signers } = termsOf(descriptor);
  const isSingle = descriptor.auth_type === 'S';
  ensure(
    hasFlags(descriptor, flags),
    `MISSING FLAGS: Some required flags [${flags.join(', ')}] are missing on the ` +
      `(${isSingle ? 'single' : 'multi'} sig) Auth Descriptor.`,
  );
  ensure(
    signers.filter((signer) => hasSigned(context, signer)).length >= required,
    isSingle
      ? 'MISSING SIGNATURE: The auth descriptor signer did not sign the transaction.'
      : `NOT ENOUGH SIGNATURES: Transaction must be signed by at least ${required} signers in the Auth Descriptor.`,
  );
}

/** For `evm_auth`: enough of the descriptor's addresses signed the message, each in its own slot. */
export function checkAddresses(
  descriptor: Descriptor,
  flags: string[],
  message: string,
  signatures: (Signature | null)[],
): void {
  ensure(
    hasFlags(descriptor, flags),
    'UNAUTHORIZED ACCESS: The auth descriptor does not have the required permissions',
  );
  const { required, signers } = termsOf(descriptor);
  const slots =
    descriptor.auth_type === 'M'
      ? signatures
      : [at(signatures, 0) ?? fail('INPUT ERROR: Signature cannot be null when using single sig')];
  for (const [slot, signature] of slots.entries()) {
    if (!signature) continue;
    const address = recover(message, signature);
    ensure(
      signers.some((signer) => equalBytes(signer, address)),
      `INVALID SIGNATURE: Invalid signature on message: \n${message}`,
    );
    const expected = at(signers, slot);
    ensure(
      equalBytes(expected, address),
      `MISMATCHED SIGNER: Expected signer at index <${slot}> to be <${bytesToText(expected)}> but was: <${bytesToText(address)}>`,
    );
  }
  const found = slots.filter(Boolean).length;
  ensure(
    found >= required,
    `INSUFFICIENT SIGNERS: Minimum number of valid signatures not reached. Expected <${required}>, found <${found}>.`,
  );
}

/**
 * Every signer that is being added must agree: a key by signing the transaction, an address in the
 * `evm_signatures` that stands before the auth or strategy operation.
 */
export function checkConsent(context: OperationContext, added: Descriptor[], message: string): void {
  const needed = added.flatMap((descriptor) => termsOf(descriptor).signers);
  const consenting = evmConsent(context, message);
  for (const signer of needed) {
    if (signer.length === ADDRESS_SIZE) {
      const hasConsented = consenting.some((address) => equalBytes(address, signer));
      ensure(hasConsented, `MISSING SIGNATURE: Missing signature for address <${bytesToText(signer)}>`);
    } else {
      ensure(
        signer.length === PUBLIC_KEY_SIZE,
        `UNSUPPORTED SIGNER: Unsupported signer <${bytesToText(signer)}>`,
      );
      ensure(
        hasSigned(context, signer),
        `MISSING SIGNATURE: Missing signature for public key <${bytesToText(signer)}>`,
      );
    }
  }
}

function evmConsent({ operations, index }: OperationContext, message: string): Uint8Array[] {
  const operation = operations[index - 2];
  if (operation?.name !== 'ft4.evm_signatures') return [];
  const { signers, signatures } = operationArguments(evmSignaturesParameters, operation.args);
  ensure(
    signers.length === signatures.length,
    `MISMATCHED SIGNATURES: Number of evm signers <${signers.length}> is not equal to ` +
      `number of evm signatures <${signatures.length}>`,
  );
  for (const [slot, signer] of signers.entries()) {
    const signature =
      signatures[slot] ?? fail(`MISSING SIGNATURE: Missing signature for address <${bytesToText(signer)}>.`);
    ensure(
      equalBytes(recover(message, signature), signer),
      `MISMATCHED SIGNATURES: Invalid signature for address <${bytesToText(signer)}>`,
    );
  }
  return signers;
}

function recover(message: string, { r, s, v }: Signature): Uint8Array {
  const place = "System function 'crypto.eth_ecrecover'";
  ensure(v === 27 || v === 28, `${place}: recId out of range: ${v - 27}`);
  return recoverEvmSigner(message, [r, s, v]) ?? fail(`${place}: Invalid signature`);
}
