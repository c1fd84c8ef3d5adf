import { equalBytes } from '../../../shared/bytes.ts';
import { bytesToText, ensure, fail } from '../dapp/errors.ts';
import { type Context, Module } from '../dapp/module.ts';
import type { Row } from '../dapp/tables.ts';
import { bytes, fromGtv, gtv, integer, list, rowid, set, text, type ValueOf } from '../dapp/types.ts';
import { checkNewRules, stateOfRules } from './rules.ts';
import { settingsOf } from './settings.ts';

export const descriptorModel = new Module('lib.ft4.core.accounts', 'ft4');

export const AuthType = descriptorModel.enum('auth_type', ['S', 'M']);

/** A descriptor as it is sent. Its id is the hash of exactly this, so it is also stored this way. */
export const Descriptor = descriptorModel.struct('auth_descriptor', {
  auth_type: AuthType,
  args: list(gtv),
  rules: gtv,
});
export type Descriptor = ValueOf<typeof Descriptor>;

const SingleSig = descriptorModel.struct('single_sig_args', { flags: set(text), signer: bytes });
const MultiSig = descriptorModel.struct('multi_sig_args', {
  flags: set(text),
  signatures_required: integer,
  signers: list(bytes),
});

export const descriptors = descriptorModel.entity(
  'account_auth_descriptor',
  {
    account: rowid,
    id: bytes,
    auth_type: AuthType,
    args: list(gtv),
    rules: gtv,
    ctr: integer,
    created: integer,
  },
  { keys: [['account', 'id']], indexes: [['id']] },
);
export type StoredDescriptor = Row<typeof descriptors>;

export const descriptorSigners = descriptorModel.entity(
  'auth_descriptor_signer',
  { account_auth_descriptor: rowid, id: bytes },
  { keys: [['account_auth_descriptor', 'id']], indexes: [['id']] },
);

export const mainDescriptors = descriptorModel.entity(
  'main_auth_descriptor',
  { account: rowid, auth_descriptor: rowid },
  { keys: [['account']] },
);

type Owner = { rowid: number; id: Uint8Array };

/** Who must sign, and for what. */
export function termsOf({ auth_type, args }: Descriptor) {
  if (auth_type === 'M') {
    const { flags, signatures_required, signers } = fromGtv(MultiSig, args);
    return { flags, required: signatures_required, signers };
  }
  const { flags, signer } = fromGtv(SingleSig, args);
  return { flags, required: 1, signers: [signer] };
}

export function hasFlags(descriptor: Descriptor, needed: string[]): boolean {
  const { flags } = termsOf(descriptor);
  return needed.every((flag) => flags.includes(flag));
}

export function namesSigner(descriptor: Descriptor, signer: Uint8Array): boolean {
  return termsOf(descriptor).signers.some((named) => equalBytes(named, signer));
}

export function descriptorOf({ db }: Context, owner: Owner, id: Uint8Array): StoredDescriptor {
  return (
    db.find(descriptors, { account: owner.rowid, id }) ??
    fail(
      `MISSING AUTH DESCRIPTOR: Auth descriptor '${bytesToText(id)}' not found for account '${bytesToText(owner.id)}'`,
    )
  );
}

export function isMain({ db }: Context, { account, rowid }: StoredDescriptor): boolean {
  return db.find(mainDescriptors, { account })?.auth_descriptor === rowid;
}

export function addDescriptor(context: Context, owner: Owner, descriptor: Descriptor): StoredDescriptor {
  const { db } = context;
  const { auth_type, args, rules } = descriptor;
  const { required, signers } = termsOf(descriptor);
  const max = settingsOf(context).descriptors.max_number_per_account;
  ensure(
    db.all(descriptors, { account: owner.rowid }).length < max,
    `TOO MANY AUTH DESCRIPTORS: Max <${max}> auth descriptor count reached. Delete some before adding new ones.`,
  );
  ensure(required > 0, 'MULTISIG NEGATIVE REQUIREMENT: Required signatures must be positive');
  ensure(
    required <= signers.length,
    'MULTISIG REQUIREMENT TOO HIGH: Required signatures cannot be greater than number of signers',
  );
  checkNewRules(context, rules);

  const id = context.hash([auth_type === 'S' ? 0 : 1, args, rules]);
  const added = db.create(descriptors, {
    ...descriptor,
    account: owner.rowid,
    id,
    ctr: 0,
    created: context.time,
  });
  for (const signer of signers)
    db.create(descriptorSigners, { account_auth_descriptor: added.rowid, id: signer });
  return added;
}

/** Takes the place of the main descriptor, if the account has one. */
export function setMainDescriptor(context: Context, owner: Owner, descriptor: Descriptor): void {
  const { db } = context;
  const { mandatoryFlags } = settingsOf(context);
  ensure(
    hasFlags(descriptor, mandatoryFlags),
    `MISSING MANDATORY FLAGS: Some of mandatory flags <[${mandatoryFlags.join(', ')}]> missing, ` +
      `found only <[${termsOf(descriptor).flags.join(', ')}]>`,
  );
  const old = db.find(mainDescriptors, { account: owner.rowid });
  ensure(
    descriptor.rules === null,
    old
      ? 'RESTRICTED MAIN AUTH: Main auth descriptor cannot be restricted'
      : 'RESTRICTED MAIN AUTH: Cannot create an account with a restricted auth descriptor',
  );
  if (old) {
    db.delete(mainDescriptors, { rowid: old.rowid });
    deleteDescriptor(context, db.get(descriptors, { rowid: old.auth_descriptor }));
  }
  const { rowid } = addDescriptor(context, owner, descriptor);
  db.create(mainDescriptors, { account: owner.rowid, auth_descriptor: rowid });
}

export function deleteDescriptor(context: Context, descriptor: StoredDescriptor): void {
  ensure(!isMain(context, descriptor), 'DELETE MAIN UNAUTHORIZED: Cannot delete main auth descriptor');
  context.db.delete(descriptorSigners, { account_auth_descriptor: descriptor.rowid });
  context.db.delete(descriptors, { rowid: descriptor.rowid });
}

/** Deletes the account's other descriptors that have expired, and gives them. */
export function deleteOtherExpired(context: Context, used: StoredDescriptor): StoredDescriptor[] {
  const expired = context.db
    .all(descriptors, { account: used.account })
    .filter(
      ({ rowid, rules, ctr }) => rowid !== used.rowid && stateOfRules(context, rules, ctr) === 'expired',
    );
  for (const descriptor of expired) deleteDescriptor(context, descriptor);
  return expired;
}
