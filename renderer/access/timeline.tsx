import { type DescriptorView, isOver } from '../../shared/contract/access.ts';
import { DAY, HOUR, YEAR } from '../ui/durations.ts';

/** A login of an hour and an heir's wait of a year must both show, so the marks are evenly spaced and time is not. */
const MARKS = [
  ['Now', 0],
  ['Hour', HOUR],
  ['Day', DAY],
  ['Month', 30 * DAY],
  ['Year', YEAR],
] as const;
const NOW_AT = 10;
const STEP = 19;

/** Where a time that lies this far ahead falls, in percent of the track. */
function positionOf(ahead: number): number {
  if (ahead < 0) return 0;
  const index = MARKS.findLastIndex(([, mark]) => mark <= ahead);
  const [from, to] = [MARKS[index]?.[1] ?? 0, MARKS[index + 1]?.[1] ?? 10 * YEAR];
  return Math.min(NOW_AT + STEP * (index + (ahead - from) / (to - from)), 98);
}

/** A timeline on which every key lasts for ever would say nothing. */
export function isLimited({ rules, rulesUnknown }: DescriptorView): boolean {
  return rules.length > 0 || rulesUnknown === true;
}

/** Neither uses nor blocks have a place in time. */
function isUncertain({ state, uses, height, rulesUnknown }: DescriptorView): boolean {
  return (
    !isOver({ state }) && (rulesUnknown || uses !== null || height.from !== null || height.until !== null)
  );
}

export function TimeAxis({ descriptors }: { descriptors: DescriptorView[] }) {
  return (
    <div aria-hidden className="descriptor time-axis">
      {descriptors.some(isUncertain) && <p>Striped: it also depends on uses or blocks</p>}
      <div className="timeline">
        {MARKS.map(([label], i) => (
          <span key={label} style={{ left: `${NOW_AT + STEP * i}%` }}>
            {label}
          </span>
        ))}
      </div>
    </div>
  );
}

/** When a descriptor is valid. The sentence beside it says the same, so it is for the eye alone. */
export function Timeline({ descriptor, now }: { descriptor: DescriptorView; now: number }) {
  const { state, time } = descriptor;
  const from = isOver(descriptor) || time.from === null ? 0 : positionOf(Number(time.from) - now);
  const end = time.until === null ? 100 : Math.max(positionOf(Number(time.until) - now), NOW_AT);
  const until = isOver(descriptor) ? NOW_AT - 2 : end;
  return (
    <div aria-hidden className="timeline">
      {MARKS.map(([label], i) => (
        <i key={label} style={{ left: `${NOW_AT + STEP * i}%` }} />
      ))}
      <b
        data-state={state}
        data-uncertain={isUncertain(descriptor) || undefined}
        data-endless={until === 100 || undefined}
        style={{ left: `${from}%`, width: `${Math.max(until - from, 0)}%` }}
      />
    </div>
  );
}
