import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { formatCount } from '../../shared/plural.ts';
import { Button, IconButton } from './button.tsx';

interface Props {
  /** What is listed, in the plural. */
  what: string;
  offset: number;
  size: number;
  total: number;
  onChange: (offset: number) => void;
}

export function Pager({ what, offset, size, total, onChange }: Props) {
  if (total <= size) return null;
  return (
    <div className="inline pager">
      <span className="small" aria-live="polite">
        {formatCount(offset + 1)}–{formatCount(Math.min(offset + size, total))} of {formatCount(total)}
      </span>
      <IconButton
        icon={ChevronLeft}
        label={`Earlier ${what}`}
        isDisabled={offset === 0}
        onPress={() => onChange(offset - size)}
      />
      <IconButton
        icon={ChevronRight}
        label={`Later ${what}`}
        isDisabled={offset + size >= total}
        onPress={() => onChange(offset + size)}
      />
    </div>
  );
}

/** A page of a list that may be too long to draw, and the control that turns it. */
export function usePage<Item>(items: Item[], size: number, what: string) {
  const [wanted, setOffset] = useState(0);
  const offset = wanted < items.length ? wanted : 0;
  const pager = <Pager what={what} offset={offset} size={size} total={items.length} onChange={setOffset} />;
  return { shown: items.slice(offset, offset + size), offset, pager };
}

/** For a list that is read newest first, each page from where the one before it ended. */
export function useCursorPager() {
  const [starts, setStarts] = useState<number[]>([]);
  return {
    /** Null for the newest page. */
    start: starts.at(-1) ?? null,
    /** `next` is where the following page starts, or null if there is none. */
    controls: (next: number | null) => (
      <>
        <span className="small grow">Page {starts.length + 1}</span>
        <Button
          icon={ChevronLeft}
          isDisabled={starts.length === 0}
          onPress={() => setStarts(starts.slice(0, -1))}
        >
          Newer
        </Button>
        <Button
          icon={ChevronRight}
          isDisabled={next === null}
          onPress={() => setStarts([...starts, next ?? 0])}
        >
          Older
        </Button>
      </>
    ),
  };
}
