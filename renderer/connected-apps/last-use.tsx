import { TimeAgo } from '../ui/time-ago.tsx';

export function LastUse({ at }: { at: number | null }) {
  if (at === null) return 'never used';
  return (
    <>
      last used <TimeAgo since={at} />
    </>
  );
}
