import { equalBytes } from '../../../../shared/bytes.ts';
import { ensure } from '../../dapp/errors.ts';
import { Module } from '../../dapp/module.ts';
import { bytes, integer, text } from '../../dapp/types.ts';
import { ensureAdmin } from '../admin.ts';
import { registerAsset } from '../assets.ts';
import { model, origins } from './model.ts';
import { operations } from './operations.ts';
import { queries } from './queries.ts';

const admin = new Module('lib.ft4.external.admin.crosschain', 'ft4.admin');

admin.operation(
  'register_crosschain_asset',
  {
    id: bytes,
    name: text,
    symbol: text,
    decimals: integer,
    issuing_blockchain_rid: bytes,
    icon_url: text,
    type: text,
    uniqueness_resolver: bytes,
    origin_blockchain_rid: bytes,
  },
  (context, { issuing_blockchain_rid, origin_blockchain_rid, ...details }) => {
    ensureAdmin(context);
    for (const rid of [issuing_blockchain_rid, origin_blockchain_rid]) {
      ensure(rid.length === 32, 'INVALID BLOCKCHAIN RID: A blockchain RID must be 32 bytes long');
      ensure(!equalBytes(rid, context.chainRid), 'INVALID BLOCKCHAIN RID: It must be that of another chain');
    }
    registerAsset(context, { ...details, blockchain_rid: issuing_blockchain_rid });
    context.db.create(origins, { asset: details.id, origin_blockchain_rid });
  },
);

/** Transfers between chains. A chain that has these needs `iccf_proof` too. */
export const crosschain = [model, operations, queries, admin];
