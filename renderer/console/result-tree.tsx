import './result-tree.css';
import { ChevronRight, Copy } from 'lucide-react';
import { Suspense, useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import { type Answer, ROWS_A_PAGE, type ValueRow } from '../../shared/contract/console.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { useOverlays } from '../ui/overlays.tsx';

/** The first levels start open, so long as their rows are few. */
const OPEN = { depth: 2, rows: 10 };

export function useCopyValue(answerId: string) {
  const { toast } = useOverlays();
  return useAction(async (at: number[]) => {
    await call('console.copy', { answerId, at });
    toast('Copied as a Rell literal');
  });
}

interface NodeProps {
  answerId: string;
  at: number[];
  onCopy: (at: number[]) => void;
}

export function ResultTree({
  answer: { answerId, root },
  onCopy,
}: { answer: Answer } & Pick<NodeProps, 'onCopy'>) {
  return (
    <div className="values">
      {root.size > 0 ? (
        <Rows answerId={answerId} at={[]} size={root.size} onCopy={onCopy} />
      ) : (
        <Value row={root} />
      )}
    </div>
  );
}

function Rows({ size, ...node }: NodeProps & { size: number }) {
  const [starts, setStarts] = useState([0]);
  const shown = starts.length * ROWS_A_PAGE;
  return (
    <>
      <ul>
        {starts.map((from) => (
          <Suspense key={from}>
            <Page {...node} from={from} opens={node.at.length < OPEN.depth && size <= OPEN.rows} />
          </Suspense>
        ))}
      </ul>
      {size > shown && (
        <Button variant="quiet" onPress={() => setStarts([...starts, shown])}>
          Show {Math.min(ROWS_A_PAGE, size - shown)} more of {size - shown}
        </Button>
      )}
    </>
  );
}

function Page({ from, opens, ...node }: NodeProps & { from: number; opens: boolean }) {
  const rows = useApiQuery('console.rows', { answerId: node.answerId, at: node.at, from });
  return rows.map((row, i) => (
    <Row key={row.label} {...node} at={[...node.at, from + i]} row={row} opens={opens} />
  ));
}

function Row({ row, opens, ...node }: NodeProps & { row: ValueRow; opens: boolean }) {
  const [isOpen, setOpen] = useState(opens && row.size > 0);
  const label = <span className="value-label">{visible(row.label)}</span>;
  return (
    <li>
      <div className="value-row">
        {row.size > 0 ? (
          <AriaButton aria-expanded={isOpen} className="grow" onPress={() => setOpen(!isOpen)}>
            <ChevronRight />
            {label}
            <span className="truncate muted">
              {isOpen ? pluralize(row.size, row.kind === 'dict' ? 'key' : 'item') : row.preview}
            </span>
          </AriaButton>
        ) : (
          <div className="grow">
            {label}
            <Value row={row} />
          </div>
        )}
        <IconButton icon={Copy} label={`Copy ${visible(row.label)}`} onPress={() => node.onCopy(node.at)} />
      </div>
      {isOpen && <Rows {...node} size={row.size} />}
    </li>
  );
}

function Value({ row: { kind, preview } }: { row: ValueRow }) {
  return <span data-kind={kind}>{preview}</span>;
}
