import type { ReactNode } from 'react';
import type { ChainView, LibraryPart } from '../../shared/contract/networks.ts';
import { Notice } from '../ui/notice.tsx';

const CONSEQUENCES: Record<LibraryPart, string> = {
  accounts:
    'It does not list accounts or their keys. Latchkey finds an account that one of your keys opened alone, and any other needs its id. Only Chromia keys can sign here, not EVM keys.',
  assets: 'It has no balances or transfers.',
  auth: 'It does not say which keys may do what, so Latchkey cannot sign for an account here.',
};

export function hasLimits({ hasBlock, lacks }: ChainView): boolean {
  return !hasBlock || lacks.length > 0;
}

/** What a chain that is working cannot do, or not yet. */
export function ChainLimits({
  chain: { hasBlock, lacks },
  children,
}: {
  chain: ChainView;
  children?: ReactNode;
}) {
  return (
    <Notice tone="info">
      {!hasBlock && (
        <>
          <strong>This chain has no block yet.</strong>
          <p>
            A new node usually makes the first within a minute. Latchkey then finds your accounts, and can
            sign.
          </p>
        </>
      )}
      {hasBlock && (
        <>
          <strong>This app uses only a part of the token library FT4.</strong>
          <p>
            {lacks.map((part) => CONSEQUENCES[part]).join(' ')} Its own operations are in the Console, which
            Developer mode in Settings adds.
          </p>
        </>
      )}
      {children && <div className="notice-action">{children}</div>}
    </Notice>
  );
}
