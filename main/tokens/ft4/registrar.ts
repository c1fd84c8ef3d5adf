import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { type Callable, findCallable, type Parameter } from '../../../shared/rell.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { readStructure } from '../../postchain/structure.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { ifOffered } from '../optional.ts';
import { joinPlans, type Plan, type PlanContext, planOf } from '../plan.ts';
import type { Opening, Registrar } from '../registrar.ts';
import type { Tokens } from '../tokens.ts';
import { changeOperation } from './access.ts';
import { Authoriser } from './authorise.ts';
import { readDepositOffers, readDeposits, STRATEGIES } from './deposits.ts';
import { descriptorToGtv, newAccountId } from './descriptor.ts';
import { readModuleArguments } from './settings.ts';

const REGISTER = 'ft4.register_account';
const ADMIN_REGISTER = 'ft4.admin.register_account';
/** A chain does not say which of an app's operations open accounts, so their names must. */
const REGISTERS =
  /(?:^|[._])(?:(?:register|sign_?up)(?:_?(?:account|user|player|with|by)\w*)?|create_?(?:account|user)\w*)$/i;

const isDescriptor = ({ type }: Parameter) =>
  type.kind === 'struct' && /ft4.*:auth_descriptor$/.test(type.name);

export function readStrategies(client: ChainClient): Promise<string[]> {
  return ifOffered(
    client.query('ft4.get_enabled_registration_strategies', {}, { shape: z.array(z.string()) }),
    [],
  );
}

export function ft4Registrar(client: ChainClient, tokens: Tokens): Registrar {
  async function plan(opening: Opening, context: PlanContext): Promise<Plan> {
    const { main, login = null } = opening;
    const authoriser = new Authoriser(client, tokens, context);
    if (opening.kind !== 'admin' && opening.kind !== 'app') {
      const name = opening.kind === 'open' ? 'ft4.ras_open' : `ft4.ras_transfer_${STRATEGIES[opening.kind]}`;
      const asset = 'assetId' in opening ? [fromHex(opening.assetId)] : [];
      return authoriser.register({
        strategy: { name, args: [...asset, descriptorToGtv(main), login && descriptorToGtv(login)] },
        register: opening.closing ?? { name: REGISTER, args: [] },
        descriptors: login ? [main, login] : [main],
      });
    }

    const opens =
      opening.kind === 'admin'
        ? planOf([adminOperation(main)], [opening.admin])
        : planOf([await withDescriptor(opening.call, main)], main.signers);
    if (!login) return opens;
    const adds = changeOperation({ kind: 'add', descriptor: login });
    return joinPlans([opens, await authoriser.authoriseFirst(main, adds)]);
  }

  async function withDescriptor({ name, args }: Operation, main: Descriptor): Promise<Operation> {
    const { parameters } = findCallable(await readStructure(client), 'operation', name);
    return { name, args: args.toSpliced(parameters.findIndex(isDescriptor), 0, descriptorToGtv(main)) };
  }

  return {
    async openings() {
      const [strategies, { callables }, { admin }] = await Promise.all([
        readStrategies(client),
        readStructure(client),
        readModuleArguments(client),
      ]);
      const operations = callables.filter(({ kind }) => kind === 'operation');
      const has = (name: string) => operations.length === 0 || operations.some(({ mount }) => mount === name);
      const own = operations.filter(({ mount }) => !mount.startsWith('ft4.') && REGISTERS.test(mount));
      const descriptorsIn = ({ parameters }: Callable) => parameters.filter(isDescriptor).length;
      return {
        open: strategies.includes('ft4.ras_open'),
        deposits: await readDepositOffers(client, tokens, strategies),
        admin: has(ADMIN_REGISTER) ? { key: admin } : null,
        standalone: own
          .filter((each) => descriptorsIn(each) === 1)
          .map((each) => ({ ...each, parameters: each.parameters.filter((one) => !isDescriptor(one)) })),
        closings: [...(has(REGISTER) ? [null] : []), ...own.filter((each) => descriptorsIn(each) === 0)],
      };
    },
    accountIdFor: newAccountId,
    plan,
    adminOperation,
    deposits: {
      offers: async () => readDepositOffers(client, tokens, await readStrategies(client)),
      waitingFor: (account) => readDeposits(client, tokens, account),
    },
  };
}

function adminOperation(main: Descriptor): Operation {
  return { name: ADMIN_REGISTER, args: [descriptorToGtv(main)] };
}
