import { useState } from 'react';
import type { KeyView } from '../../../shared/contract/keys.ts';
import { type ChainView, isPublic } from '../../../shared/contract/networks.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { useApiQuery } from '../../api/hooks.ts';
import {
  otherSigner,
  ownSigner,
  requiredOf,
  type SignerEntry,
  type SignerFormValues,
  saveNames,
  signersOf,
} from '../editor/form-values.ts';
import { SignersField, useNonLoginKeys } from '../editor/signers-field.tsx';

const EVM_HINT = 'MetaMask, Chromia Vault and most apps take EVM keys, not Chromia keys.';
const COPY_HINT = 'Each person copies a public key from Access → Keys in their own wallet.';
const JOINT_HINT = 'All of them sign once, to open the account.';

const schemeOf = ({ origin }: KeyView) => (origin.kind === 'derived' ? origin.scheme : null);

export interface OwnersAtStart {
  owner?: SignerId | undefined;
  /** Begins with places for two more people. */
  isJoint?: boolean | undefined;
}

/** The field for the keys that will own a new account, and how to read it. */
export function useOwners(chain: ChainView, evmSigners: boolean, { owner, isJoint }: OwnersAtStart) {
  const { keys, derive } = useNonLoginKeys();
  const used = useApiQuery('accounts.list', {}).flatMap((each) =>
    each.chain.rid === chain.rid ? each.keys : [],
  );
  const people = useApiQuery('contacts.signers', {});
  const prefersEvm = evmSigners && isPublic(chain.network) && !isJoint;

  function firstOwner(): SignerEntry {
    if (owner || isJoint) return ownSigner(owner ?? keys[0]?.id);
    const unused = keys.filter(({ id }) => !used.includes(id));
    const fitting = prefersEvm ? unused.find((key) => schemeOf(key) === 'evm') : unused[0];
    // A phrase that gives only chr's key may have no others.
    const canDerive = derive && keys.some((key) => ![null, 'chr'].includes(schemeOf(key)));
    if (!fitting && canDerive) return { ...ownSigner(undefined), nextKey: prefersEvm ? 'evm' : 'chromia' };
    return ownSigner((fitting ?? unused.find(({ kind }) => kind === 'evm') ?? unused[0] ?? keys[0])?.id);
  }
  const [team, otherTeam] = useApiQuery('teams.list', {}).filter(
    ({ members, status }) => status === 'member' && members.length > 1,
  );
  const members = otherTeam
    ? undefined
    : team?.members.toSorted((a, b) => Number(b.isSelf) - Number(a.isSelf));
  const colleague = (place: number) => (place < people.length ? ownSigner(undefined) : otherSigner());
  const jointOwners = () =>
    members?.map(({ signer, isSelf }) =>
      isSelf && !keys.some(({ id }) => id === signer) ? firstOwner() : ownSigner(signer),
    ) ?? [firstOwner(), colleague(0), colleague(1)];
  const [values, setValues] = useState<SignerFormValues>(() => ({
    signers: isJoint ? jointOwners() : [firstOwner()],
    required: null,
  }));

  async function read() {
    const entries = values.signers.map(async (entry) =>
      entry.nextKey ? { ...ownSigner(await derive?.(entry.nextKey)), id: entry.id } : entry,
    );
    const settled = { ...values, signers: await Promise.all(entries) };
    setValues(settled);
    await saveNames(settled);
    return { signers: signersOf(settled), required: requiredOf(settled) };
  }

  const jointHint = values.signers.some(({ typed }) => typed !== null)
    ? `${COPY_HINT} ${JOINT_HINT}`
    : JOINT_HINT;
  const field = (
    <SignersField
      label="Key that owns it"
      signerValues={values}
      onChange={setValues}
      evmSigners={evmSigners}
      remark={({ id, kind }) =>
        used.includes(id) && !isJoint
          ? 'has an account here'
          : prefersEvm && kind !== 'evm'
            ? 'Chromia key'
            : undefined
      }
      hint={isJoint ? jointHint : prefersEvm ? EVM_HINT : undefined}
    />
  );
  return { field, read, soleKey: values.signers.length === 1 ? (values.signers[0]?.own ?? null) : null };
}
