import { type Balance, formatBalance, isLookAlike } from '../../../shared/assets.ts';
import { type AccountRef, sameAccount } from '../../../shared/contract/call.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { expectedFailure, isNodeFailure } from '../../../shared/errors.ts';
import {
  type AccountId,
  type BlockRid,
  type SignerId,
  type SignerKind,
  signerKind,
} from '../../../shared/ids.ts';
import type { PhraseId } from '../../../shared/keys.ts';
import { listInWords } from '../../../shared/plural.ts';
import { REAL_FIRST } from '../../../shared/real-first.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import { memoize } from '../../async/memoize.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { SigningRequest } from '../../signing/approvals.ts';
import type { Remedy } from '../../store/tables/rescues.ts';
import { NoRightError } from '../../tokens/rights.ts';
import { idsOfKeys, isOpenedBy } from '../accounts/lookup.ts';
import { accountsOn } from '../accounts/reading.ts';
import { phraseName } from '../key-store/names.ts';
import { readAccountAccess } from './account-access.ts';
import type { RescueDependencies } from './dependencies.ts';
import { askEachChain } from './each-chain.ts';
import { changeOrder, RescueError, sweepOrder } from './orders.ts';
import { affordableChanges, NO_MAIN, noRemedy, remedyFor, rotationFor, sweep } from './remedies.ts';

/** One account's part of a plan. `request` is its first transaction, drafted and reviewed. */
export interface PlannedStep extends AccountRef {
  chain: ChainView;
  genesis: BlockRid;
  balances: Balance[];
  remedy: Remedy;
  request?: SigningRequest;
}

export interface RescuePlan {
  steps: PlannedStep[];
  unreached: ChainView[];
  /** The name of the new phrase or key. */
  successor: string;
}

type Place = Omit<PlannedStep, 'remedy' | 'request'> & Awaited<ReturnType<typeof readAccountAccess>>;
type Drafted = Pick<PlannedStep, 'remedy' | 'request'>;

const FEW_POINTS =
  'The chain limits how often an account may act, and this one has too little allowance left to do it all at once.';
/** For each chain, those that the wallet has known longest. A thief can give the key to any number, to stall a plan. */
const MAX_OTHER_ACCOUNTS = 20;

/** Plans for every account that the leaked keys can reach, with new keys from `phrase`. */
export async function planRescue(
  deps: RescueDependencies,
  leaked: ReadonlySet<SignerId>,
  phrase: PhraseId,
  also?: AccountRef,
): Promise<RescuePlan> {
  const { store, keyStore } = deps;
  const held = await keyStore.held();
  const used = { chromia: 0, evm: 0 };
  // One for each old key or emptied account, so that accounts which were apart are not linked.
  const newKey = memoize(
    async ({ kind }: { kind: SignerKind; replaces: string }) => {
      const index = used[kind]++;
      return (await keyStore.change((vault) => vault.deriveKey(phrase, kind, index))).id;
    },
    ({ replaces }) => replaces,
  );
  const successorOf = (key: SignerId) => newKey({ kind: signerKind(key), replaces: key });

  async function draftSweep(chain: Chain, place: Place, remedy: Remedy): Promise<Drafted> {
    const moved = place.balances.slice(0, Math.max(place.points, 1));
    if (moved.length === 0) return { remedy: { ...remedy, summary: 'It holds no free tokens to move out' } };
    const safe = (await accountsOn(store, chain)).find(
      ({ signers }) =>
        signers.length > 0 && signers.every((signer) => held.has(signer) && !leaked.has(signer)),
    );
    const refuge = safe
      ? { account: safe.accountId }
      : { key: await newKey({ kind: 'chromia', replaces: place.accountId }) };
    const rest = moved.length < place.balances.length ? ` ${FEW_POINTS} Try again for the rest.` : '';
    return {
      remedy: {
        ...remedy,
        summary: `Move ${listInWords(moved.map(formatBalance))} to ${safe ? safe.name : 'an account of your new phrase'}`,
        limit: remedy.limit + rest,
      },
      request: await deps.transactions.prepare(sweepOrder(place, moved, refuge)),
    };
  }

  const plan = await planEach(deps, [...leaked], also, async (chain, place) => {
    const tokens = tokensOf(chain);
    if (tokens.ableSigners)
      return draftSweep(chain, place, sweep('This chain does not show an account’s keys.'));
    const isReached = place.descriptors.some(({ signers }) => signers.some((signer) => leaked.has(signer)));
    if (!isReached && !(also && sameAccount(also)(place))) return null;
    const isOwn = await isOpenedBy([...held], place.accountId, tokens);
    const remedy = await remedyFor({ ...place, isOwn, held, leaked, successorOf });
    if (remedy.kind === 'sweep') return draftSweep(chain, place, remedy);
    return draftChanges(deps, place, remedy).catch((error: unknown) => {
      // An app can have rules of its own for who changes an account's keys.
      if (!(error instanceof NoRightError && isOwn && isReached)) throw error;
      return draftSweep(
        chain,
        place,
        sweep('The chain lets none of this wallet’s keys change the account’s keys.'),
      );
    });
  });
  return { ...plan, successor: phraseName(keyStore.summary.phrases.indexOf(phrase)) };
}

/** Plans for every account that has the same main key as this one. */
export async function planRotation(
  deps: RescueDependencies,
  account: AccountRef,
  descriptor: Descriptor,
): Promise<RescuePlan> {
  const { descriptors } = await readAccountAccess(
    await deps.chains.open(account.chainRid),
    account.accountId,
  );
  const old = descriptors.find(({ isMain }) => isMain)?.signers;
  if (!old) throw new RescueError(NO_MAIN);
  const hasEvm = descriptor.signers.some((signer) => signerKind(signer) === 'evm');
  const plan = await planEach(deps, old, account, async (_, place) => {
    const remedy = rotationFor(place, old, descriptor);
    if (remedy && hasEvm && !place.access.main) return { remedy: noRemedy('This chain takes no EVM keys.') };
    return remedy && draftChanges(deps, place, remedy);
  });
  const keys = (await deps.store.keys.list()).filter(({ id }) => descriptor.signers.includes(id));
  return { ...plan, successor: listInWords(keys.map(({ name }) => name)) };
}

async function draftChanges(
  { transactions }: RescueDependencies,
  place: Place,
  remedy: Remedy,
): Promise<Drafted> {
  if (remedy.kind !== 'change') return { remedy };
  const first = affordableChanges(remedy.changes, place.points);
  const request = await transactions.prepare(changeOrder(place, first));
  if (first.length === remedy.changes.length) return { remedy, request };
  const limit =
    `${remedy.limit ?? ''} ${FEW_POINTS} Latchkey signs the rest as soon as the chain allows.`.trim();
  return { remedy: { ...remedy, limit }, request };
}

/** An account that cannot be planned for stays in the plan with the reason, and holds up no other. */
async function planEach(
  { chains, store }: RescueDependencies,
  keys: SignerId[],
  also: AccountRef | undefined,
  draft: (chain: Chain, place: Place) => Promise<Drafted | null>,
): Promise<Omit<RescuePlan, 'successor'>> {
  const [known, held] = await Promise.all([store.accounts.list(), store.keys.list()]);
  const { items, unreached } = await askEachChain(chains, async (chain, view) => {
    const tokens = tokensOf(chain);
    const found = (await mapConcurrently(keys, (key) => tokens.accountsOf(key))).flat();
    const stepFor = async (accountId: AccountId): Promise<PlannedStep[]> => {
      const balances = (await tokens.balances(accountId)).sort((a, b) => compareWorth([b], [a]));
      const step = { chainRid: chain.rid, accountId, chain: view, genesis: chain.genesis, balances };
      const drafted = await readAccountAccess(chain, accountId)
        .then((access) => draft(chain, { ...step, ...access }))
        .catch((error: unknown) => {
          const failure = expectedFailure(error);
          if (isNodeFailure(failure)) throw error;
          return { remedy: noRemedy(failure.message) };
        });
      return drafted ? [{ ...step, ...drafted }] : [];
    };
    const own = idsOfKeys(held, tokens);
    const seen = known.flatMap(({ chainRid, accountId }) => (chainRid === chain.rid ? accountId : []));
    const others = new Set(
      [...seen.filter((id) => found.includes(id)), ...found].filter((id) => !own.has(id)),
    );
    const ids = new Set([
      ...(also?.chainRid === chain.rid ? [also.accountId] : []),
      ...found.filter((id) => own.has(id)),
      ...[...others].slice(0, MAX_OTHER_ACCOUNTS),
    ]);
    return (await mapConcurrently([...ids], stepFor)).flat();
  });
  const rankOf = ({ chain }: PlannedStep) => REAL_FIRST.indexOf(chain.network.kind);
  return {
    steps: items.sort((a, b) => rankOf(a) - rankOf(b) || compareWorth(b.balances, a.balances)),
    unreached,
  };
}

/** The wallet knows no prices, so CHR counts first, and then the number of whole tokens. */
function compareWorth(a: Balance[], b: Balance[]): number {
  const sum = (balances: Balance[]) =>
    balances.reduce((total, { asset, amount }) => total + Number(amount) / 10 ** asset.decimals, 0);
  const chr = (balances: Balance[]) =>
    balances.filter(({ asset }) => asset.symbol === 'CHR' && !isLookAlike(asset));
  return sum(chr(a)) - sum(chr(b)) || sum(a) - sum(b);
}
