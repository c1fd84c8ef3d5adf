import type { Descriptor } from '../../../shared/descriptors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { readAppRegistrations } from '../app-registration.ts';
import { planOf } from '../plan.ts';
import type { Registrar } from '../registrar.ts';
import { accountOpenedBy, descriptorToGtv, idFor } from './descriptor.ts';

/** A chain has it only if its dapp imports FT3's development operations, as most do. */
const REGISTER = 'ft3.dev_register_account';

function register(main: Descriptor): Operation {
  return { name: REGISTER, args: [descriptorToGtv(main)] };
}

export function ft3Registrar(client: ChainClient): Registrar {
  return {
    async options() {
      const { has, standalone } = await readAppRegistrations(client, 'ft3');
      return { open: has(REGISTER), deposits: [], strategies: [], admin: null, standalone, closings: [null] };
    },

    accountIdFor: (main) => accountOpenedBy({ id: idFor(main) }),

    async plan(opening) {
      const { main } = opening;
      if (opening.kind !== 'app') return planOf([register(main)], main.signers);
      const { complete } = await readAppRegistrations(client, 'ft3');
      return planOf([complete(opening.call, descriptorToGtv(main))], main.signers);
    },

    adminOperation: register,
  };
}
