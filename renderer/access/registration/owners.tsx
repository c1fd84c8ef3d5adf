import { useState } from 'react';
import type { KeyView } from '../../../shared/contract/keys.ts';
import { type ChainView, isPublic } from '../../../shared/contract/networks.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { ownSigner, type SignerEntry, type SignerFormValues, signersOf } from '../editor/form-values.ts';
import { SignersField, useNonLoginKeys } from '../editor/signers-field.tsx';

const schemeOf = ({ origin }: KeyView) => (origin.kind === 'derived' ? origin.scheme : null);

/** The field for the keys that will own a new account, and how to read it. */
export function useOwners(chain: ChainView, evmSigners: boolean, owner: SignerId | undefined) {
  const { keys, derive } = useNonLoginKeys();
  const used = useApiQuery('accounts.list', {}).flatMap((each) =>
    each.chain.rid === chain.rid ? each.keys : [],
  );
  const prefersEvm = evmSigners && isPublic(chain.network);

  function firstOwner(): SignerEntry {
    if (owner) return ownSigner(owner);
    const unused = keys.filter(({ id }) => !used.includes(id));
    if (!prefersEvm) return ownSigner((unused[0] ?? keys[0])?.id);
    const fromPhrase = unused.find((key) => schemeOf(key) === 'evm');
    // A phrase that gives only chr's key may have no EVM keys.
    const canDerive = keys.some((key) => ![null, 'chr'].includes(schemeOf(key)));
    if (!fromPhrase && canDerive) return { ...ownSigner(undefined), isNextEvmKey: true };
    return ownSigner((fromPhrase ?? unused.find(({ kind }) => kind === 'evm') ?? unused[0] ?? keys[0])?.id);
  }
  const [values, setValues] = useState<SignerFormValues>(() => ({ signers: [firstOwner()], required: 1 }));

  async function read() {
    const entries = values.signers.map(async (entry) =>
      entry.isNextEvmKey ? { ...ownSigner(await derive?.('evm')), id: entry.id } : entry,
    );
    const settled = { ...values, signers: await Promise.all(entries) };
    setValues(settled);
    return { signers: signersOf(settled), required: values.required };
  }

  const field = (
    <SignersField
      label="Key that owns it"
      signerValues={values}
      onChange={setValues}
      evmSigners={evmSigners}
      remark={({ id, kind }) =>
        used.includes(id) ? 'has an account here' : prefersEvm && kind !== 'evm' ? 'Chromia key' : undefined
      }
      hint={prefersEvm ? 'MetaMask, Chromia Vault and most apps take EVM keys, not Chromia keys.' : undefined}
    />
  );
  return { field, read, soleKey: values.signers.length === 1 ? (values.signers[0]?.own ?? null) : null };
}
