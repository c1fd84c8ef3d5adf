import type {
  AppCall,
  AppOperation,
  RegistrationOffers,
  RegistrationRequest,
} from '../../../shared/contract/registration.ts';
import { type Descriptor, MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { type SignerId, signerKind } from '../../../shared/ids.ts';
import { type Callable, type RellType, typeName } from '../../../shared/rell.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { readStructure } from '../../postchain/structure.ts';
import type { Operation } from '../../postchain/transaction.ts';
import type { Store } from '../../store/store.ts';
import type { RegistrationChoice } from '../../tokens/registrar.ts';
import { checkDescriptor } from '../../tokens/validation.ts';
import { checkNoLoginKey } from '../access/checks.ts';
import { operationOf } from '../console/arguments.ts';
import { offersVouchers } from './vouchers.ts';

export class RegistrationError extends LatchkeyError {
  override name = 'RegistrationError';
}

export class NotOfferedError extends RegistrationError {
  constructor() {
    super(
      'This chain does not open accounts in that way. Choose another, or ask its operator for an account.',
    );
  }
}

/** The simplest way comes first. No chain tells whether it has an auth server, so that is always among them. */
export async function readOffers(chain: Chain, held: ReadonlySet<SignerId>): Promise<RegistrationOffers> {
  const { registrar, access } = tokensOf(chain);
  const [{ open, deposits, admin, standalone, closings }, { evmSigners }, vouchers] = await Promise.all([
    registrar.options(),
    access.terms(),
    offersVouchers(chain),
  ]);
  const ways: RegistrationOffers['ways'] = [];
  if (open) ways.push({ kind: 'open' });
  ways.push(...deposits, ...standalone.map((each) => ({ kind: 'app' as const, operation: formOf(each) })));
  if (admin) ways.push({ kind: 'admin', held: admin.key !== null && held.has(admin.key) });
  if (evmSigners) ways.push({ kind: 'server' });
  return { ways, closings: closings.map((each) => each && formOf(each)), vouchers };
}

/** The descriptor that will own the account. */
export async function mainOf(
  { signers, required }: RegistrationRequest,
  chain: Chain,
  store: Store,
): Promise<Descriptor> {
  const { access } = tokensOf(chain);
  const [terms, mandatory = []] = await Promise.all([access.terms(), access.main?.mandatoryFlags()]);
  const flags = [...new Set([MANAGE, TRANSFER, ...mandatory])];
  const main: Descriptor = {
    kind: signers.length > 1 ? 'multi' : 'single',
    signers,
    required,
    flags,
    rules: [],
  };
  checkDescriptor(main, terms, { time: 0, height: 0 });
  await checkNoLoginKey(main, store);
  return main;
}

/** An application as the library plans it, if the chain offers its way. */
export async function openingOf(
  { way }: RegistrationRequest,
  main: Descriptor,
  chain: Chain,
): Promise<RegistrationChoice> {
  if (way.kind === 'open' && !way.closing && chain.facts.openRegistration) return { main, kind: 'open' };
  const { open, deposits, admin, standalone, closings } = await tokensOf(chain).registrar.options();
  if (way.kind === 'server') throw new NotOfferedError();
  if (way.kind === 'admin') {
    if (!admin?.key) throw new NotOfferedError();
    return { main, kind: 'admin', admin: admin.key };
  }
  if (way.kind === 'app') {
    if (main.signers.some((signer) => signerKind(signer) === 'evm')) {
      throw new RegistrationError("An app's own operation is signed with Chromia keys. Choose one of those.");
    }
    return { main, kind: 'app', call: await readCall(way.call, standalone, chain) };
  }

  const offer = deposits.find(({ kind }) => kind === way.kind);
  if (way.kind === 'open' ? !open : !offer) throw new NotOfferedError();
  if (
    way.kind !== 'open' &&
    offer?.choices.length &&
    !offer.choices.some(({ asset }) => asset.id === way.assetId)
  ) {
    throw new RegistrationError('The chain does not take that asset for this. Choose another.');
  }
  if (!way.closing && !closings.includes(null)) throw new NotOfferedError();
  const closing = way.closing && (await readCall(way.closing, closings, chain));
  return way.kind === 'open' || way.kind === 'deposit'
    ? { main, kind: way.kind, closing }
    : { main, kind: way.kind, assetId: way.assetId, closing };
}

/** What has parts cannot be typed into one box but as a literal. */
function takesLiteral({ kind }: RellType): boolean {
  return ['nullable', 'list', 'set', 'map', 'tuple', 'struct', 'gtv', 'opaque'].includes(kind);
}

function formOf({ mount, parameters }: Callable): AppOperation {
  return {
    mount,
    parameters: parameters.map(({ name, type }) => ({
      name,
      type: typeName(type),
      literal: takesLiteral(type),
    })),
  };
}

async function readCall(
  { mount, args }: AppCall,
  among: (Callable | null)[],
  chain: Chain,
): Promise<Operation> {
  const callable = among.find((each) => each?.mount === mount);
  if (!callable || callable.parameters.length !== args.length) throw new NotOfferedError();
  const entries = new Map(
    callable.parameters.map(({ name, type }, i) => {
      const typed = args[i] ?? '';
      return [name, takesLiteral(type) ? { literal: typed } : typed];
    }),
  );
  const { structs } = await readStructure(chain.client);
  return operationOf({ kind: 'operation', mount, entries }, { callables: [callable], structs });
}
