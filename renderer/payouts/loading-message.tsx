import { useQuery } from '@tanstack/react-query';
import { formatCount } from '../../shared/plural.ts';
import { queryOf } from '../api/cache.ts';
import { LoadingMessage } from '../ui/progress.tsx';

const INTERVAL_MS = 250;

/** How far main has come with a payout, for as long as this is shown. */
export function PayoutLoadingMessage() {
  const { data: work } = useQuery({
    ...queryOf('payouts.work', {}),
    refetchInterval: INTERVAL_MS,
    gcTime: 0,
  });
  return (
    <LoadingMessage>
      {work?.doing ?? 'Asking the chain'}…
      {work && work.total > 0 && (
        <span aria-hidden>
          {formatCount(work.done)} of {formatCount(work.total)}
        </span>
      )}
    </LoadingMessage>
  );
}
