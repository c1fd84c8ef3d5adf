import { fromHex } from '../../../shared/bytes.ts';
import {
  type CheckUp,
  type Risk,
  type RiskyKey,
  UNUSED_AFTER_DAYS,
} from '../../../shared/contract/check-up.ts';
import type { ChainView } from '../../../shared/contract/networks.ts';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { type SignerId, signerKind } from '../../../shared/ids.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { Store } from '../../store/store.ts';
import { powersOf, quorum } from '../../tokens/rights.ts';
import { momentAfter, spanOf } from '../../tokens/rules.ts';
import { decodeIfAble } from '../../tokens/signed-by.ts';
import { type DescriptorStatus, readDescriptorStatuses, viewOf } from '../access/descriptor-status.ts';
import { grantOf, isLogin } from '../accounts/actors.ts';
import { accountsOn, ledgerOf } from '../accounts/reading.ts';

const UNUSED_AFTER_MS = UNUSED_AFTER_DAYS * DAY_MS;

/** The descriptor that a check-up never offers to remove. Where the library has no main one, one that the wallet can manage with. */
export function keeperOf(statuses: DescriptorStatus[], held: ReadonlySet<SignerId>) {
  const managers = statuses.filter(
    ({ flags, rules, rulesUnknown }) => flags.includes(MANAGE) && rules.length === 0 && !rulesUnknown,
  );
  return statuses.find(({ isMain }) => isMain) ?? managers.find((each) => quorum(each, held)) ?? managers[0];
}

export async function findRiskyKeys(
  store: Store,
  chain: Chain,
  view: ChainView,
  now: number,
): Promise<RiskyKey[]> {
  const tokens = tokensOf(chain);
  const wallet = await walletFacts(store, chain.rid);
  const accounts = (await accountsOn(store, chain)).filter(({ signers }) =>
    signers.some((id) => wallet.keys.has(id)),
  );
  if (accounts.length === 0 || tokens.ableSigners) return [];
  const [last, handlers] = await Promise.all([chain.client.lastBlock(), tokens.access.authHandlers()]);

  const found: RiskyKey[] = [];
  for (const { chainRid, accountId, name } of accounts) {
    const ref = { chainRid, accountId };
    const ledger = ledgerOf(chain, ref);
    const statuses = await readDescriptorStatuses(tokens, accountId, momentAfter(last));
    const keeper = keeperOf(statuses, wallet.keys);
    const events = await store.accessLog.events(ledger);
    // An heir's key is meant to wait unused, and for good.
    for (const status of statuses.filter((each) => each !== keeper && each.state === 'active')) {
      const use = await store.accessLog.useOf(ledger, status.id);
      const seenAt = Math.max(use.lastAt ?? 0, grantOf(events, status.id)?.timestamp ?? 0);
      const isOld = (time: number) => now - time >= UNUSED_AFTER_MS;
      const lastAt = Math.max(seenAt, isOld(seenAt) ? await lastSignedAt(chain, status, wallet.keys) : 0);
      const ends = status.rules.some(({ variable }) => spanOf(status.rules, variable).until !== null);
      const risks: Record<Risk, boolean> = {
        'login moves tokens': isLogin(status) && powersOf(status.flags, handlers).includes(TRANSFER),
        'never expires': !ends && !status.rulesUnknown,
        unused: lastAt > 0 && isOld(lastAt),
      };
      found.push({
        ...{ ref, chain: view, account: { id: accountId, name }, id: status.id },
        sentence: viewOf(status, { ...NO_FACTS, wallet }).sentence,
        risks: (['login moves tokens', 'never expires', 'unused'] as const).filter((risk) => risks[risk]),
        lastAt: lastAt || null,
        needsOthers: !keeper || !quorum(keeper, wallet.keys),
      });
    }
  }
  return found.filter(({ risks }) => risks.length > 0);
}

/**
 * A history shows only payments, so a key that works for a dapp all day would look unused. The chain lists what a
 * Chromia key has signed. A key of this wallet may serve other accounts too, so for it the wallet's own record stands.
 */
async function lastSignedAt({ client }: Chain, { signers }: DescriptorStatus, own: ReadonlySet<SignerId>) {
  const keys = signers.filter((signer) => signerKind(signer) === 'chromia' && !own.has(signer)).map(fromHex);
  const times = keys.map(async (signer) => {
    const [newest] = (await client.transactions({ signer, limit: 1 }).catch(ignoreNodeError)) ?? [];
    // An older node ignores the filter.
    const isItsOwn =
      newest && decodeIfAble(newest.data)?.signers.some((each) => Buffer.compare(each, signer) === 0);
    return isItsOwn ? newest.timestamp : 0;
  });
  return Math.max(0, ...(await Promise.all(times)));
}

/** With no backup at all, only the keys that no recovery phrase brings back are a finding. */
export async function findStaleBackup(store: Store): Promise<CheckUp['backup']> {
  const [{ lastBackup }, keys] = await Promise.all([store.preferences.all(), store.keys.list()]);
  const missing = keys.filter(({ id, origin: { kind } }) =>
    lastBackup
      ? (kind === 'derived' || kind === 'imported') && !lastBackup.keys.includes(id)
      : kind === 'imported',
  );
  return missing.length > 0 ? { at: lastBackup?.at ?? null, missing: missing.map(({ name }) => name) } : null;
}
