import { useQuery } from '@tanstack/react-query';
import { queryOf } from '../api/cache.ts';
import { figure } from '../ui/plural.ts';
import { Working } from '../ui/progress.tsx';

const INTERVAL_MS = 250;

/** How far main has come with a payout, for as long as this is shown. */
export function WorkNote() {
  const { data: work } = useQuery({
    ...queryOf('payouts.work', {}),
    refetchInterval: INTERVAL_MS,
    gcTime: 0,
  });
  return (
    <Working>
      {work?.doing ?? 'Asking the chain'}…
      {work && work.total > 0 && (
        <span aria-hidden>
          {figure(work.done)} of {figure(work.total)}
        </span>
      )}
    </Working>
  );
}
