import type { AccessChange } from '../../shared/contract/access.ts';
import { type Descriptor, MANAGE } from '../../shared/descriptors.ts';
import type { AccountId, SignerId } from '../../shared/ids.ts';
import type { Detail, Effect, Warning } from '../../shared/review.ts';
import type { Operation } from '../postchain/transaction.ts';
import { callOf } from '../tokens/ft3/operations.ts';
import { changeOperation } from '../tokens/ft4/access.ts';
import { authorisedAccount } from '../tokens/ft4/operations.ts';
import { quorum } from '../tokens/rights.ts';
import {
  grantInWords,
  grantWarnings,
  holdersInWords,
  ownerWarnings,
  rightsInWords,
  signerDetails,
} from './descriptors.ts';
import type { Facts, KnownDescriptor } from './facts.ts';
import type { DescribeContext } from './operation.ts';
import { accountDetails, accountInWords, partyDetail, signerInWords, textDetail } from './words.ts';

export const ENDS = 'Ends';
export const STAYS = 'Keeps its access';
const REMOVE_OTHERS = changeOperation({ kind: 'removeOthers' }).name;
const REPLACES_MAIN: Warning = {
  code: 'replaces-main',
  severity: 'danger',
  message: 'The present main key stops working for this account. Only the new one can undo that.',
};
const REPLACES_MEMBERS: Warning = {
  ...REPLACES_MAIN,
  message: 'This changes who controls the account. Only the new members can undo that.',
};

/** A change to who may act for an account, in whichever library's operations it comes. */
export function describeChange(
  change: AccessChange,
  context: DescribeContext,
): Effect & { warnings: Warning[] } {
  const { account, facts, earlier = [] } = context;
  const name = accountInWords(account, facts);
  const owner = accountDetails('Account', account, facts);
  const listed = () => (account === undefined ? [] : descriptorsAfter(earlier, account, facts));
  const removal = (isRemoved: (descriptor: KnownDescriptor) => boolean, ...details: Detail[]) => {
    const before = listed();
    const ended = before.filter(isRemoved).map((each) => rightDetail(ENDS, each, facts));
    const after = before.filter((each) => !isRemoved(each));
    return { details: [...owner, ...ended, ...details], warnings: lockOutWarnings(before, after, facts) };
  };

  switch (change.kind) {
    case 'add': {
      const { descriptor } = change;
      const isLogin =
        descriptor.signers.length === 1 &&
        descriptor.signers.every((key) => facts.wallet?.loginKeys?.has(key));
      const holder = isLogin
        ? `Log in to ${name} with a new key that may`
        : grantInWords(descriptor, name, facts);
      return {
        sentence: `${holder} ${rightsInWords(descriptor)}`,
        details: [...owner, ...signerDetails('New signer', descriptor, facts)],
        warnings: grantWarnings(descriptor, facts),
      };
    }
    case 'replaceMain': {
      const { descriptor } = change;
      const main = listed().find(({ isMain }) => isMain);
      const present = main?.signers ?? [];
      const stays = (signer: SignerId) => present.includes(signer) && descriptor.signers.includes(signer);
      const leaving = present.length > 1 ? present.filter((signer) => !stays(signer)) : [];
      return {
        sentence: `Replace the main key of ${name} with ${holdersInWords(descriptor, facts)}`,
        details: [
          ...owner,
          ...leaving.map((signer) => partyDetail('Leaves', signer, facts)),
          ...descriptor.signers.map((signer) =>
            partyDetail(stays(signer) ? 'Stays' : 'New signer', signer, facts),
          ),
          rightsDetail(descriptor),
          ...listed()
            .filter(({ isMain }) => !isMain)
            .map((each) => rightDetail(STAYS, each, facts)),
        ],
        warnings: [
          present.length > 1 ? REPLACES_MEMBERS : REPLACES_MAIN,
          ...ownerWarnings(descriptor, main, facts),
        ],
      };
    }
    case 'remove':
      return {
        sentence: `End one key's access to ${name}`,
        ...removal(({ id }) => id === change.id, {
          label: 'Access id',
          kind: 'id',
          value: change.id,
          isTechnical: listed().some(({ id }) => id === change.id),
        }),
      };
    case 'removeSigner':
      return {
        sentence: `End all access of ${signerInWords(change.signer, facts)} to ${name}`,
        ...removal(
          ({ signers }) => signers.includes(change.signer),
          partyDetail('Signer', change.signer, facts),
        ),
      };
    case 'removeOthers': {
      if (!change.keep) {
        return {
          sentence: `Remove every key of ${name} but the main one`,
          ...removal(({ isMain }) => !isMain),
        };
      }
      const kept = listed().find(({ id }) => id === change.keep);
      return {
        sentence: `Remove every key of ${name} but ${kept ? holdersInWords(kept, facts) : 'one'}`,
        ...removal(({ id }) => id !== change.keep, { label: 'Stays', kind: 'id', value: change.keep }),
      };
    }
  }
}

function rightDetail(label: string, descriptor: KnownDescriptor, facts: Facts): Detail {
  return textDetail(
    label,
    `The right of ${holdersInWords(descriptor, facts)} to ${rightsInWords(descriptor)}`,
  );
}

/** An account's descriptors, with FT3's additions and FT4's removal of all others among the earlier operations. */
function descriptorsAfter(earlier: Operation[], account: AccountId, facts: Facts): KnownDescriptor[] {
  const listed = facts.descriptorsOf(account);
  if (!listed) return [];
  const isCleared = earlier.some(
    ({ name }, i) => name === REMOVE_OTHERS && authorisedAccount(earlier[i - 1]) === account,
  );
  const added = earlier
    .map(callOf)
    .flatMap((call) =>
      call?.name === 'ft3.add_auth_descriptor' && call.args[0] === account ? call.args[2] : [],
    );
  return [
    ...listed.filter(({ isMain }) => isMain || !isCleared),
    ...added.map((each) => ({ ...each, isMain: false })),
  ];
}

export function rightsDetail(descriptor: Descriptor): Detail {
  return textDetail('May', rightsInWords(descriptor));
}

function lockOutWarnings(before: KnownDescriptor[], after: KnownDescriptor[], { wallet }: Facts): Warning[] {
  if (!wallet) return [];
  const isOurs = (descriptor: Descriptor) => quorum(descriptor, wallet.keys) !== undefined;
  const manages = (descriptor: Descriptor) => isOurs(descriptor) && descriptor.flags.includes(MANAGE);
  const warning = (message: string): Warning[] => [{ code: 'locks-out', severity: 'danger', message }];
  if (before.some(isOurs) && !after.some(isOurs)) {
    return warning(
      'This locks you out: none of the keys in this wallet will be able to act for the account.',
    );
  }
  const losesManager = before.some((each) => manages(each) && !after.includes(each));
  if (losesManager && !after.some((each) => manages(each) && each.rules.length === 0 && !each.rulesUnknown)) {
    return warning(
      'This wallet will have no lasting key that may manage the account, so it cannot undo this.',
    );
  }
  return [];
}
