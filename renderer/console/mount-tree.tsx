import { ChevronRight } from 'lucide-react';
import { Fragment, type RefObject, useMemo, useRef, useState } from 'react';
import { Button, type Key, Tree, TreeItem, TreeItemContent } from 'react-aria-components';
import { mountPathOf } from '../../shared/mount.ts';
import type { Callable, CallKind } from '../../shared/rell.ts';
import { visible } from '../../shared/text.ts';
import { useAction } from '../api/hooks.ts';
import { Field } from '../ui/field.tsx';
import { createKeyedState } from '../ui/keyed-state.ts';
import { FailureNotice } from '../ui/notice.tsx';
import { keyOfCall, useConsole } from './console-state.ts';
import { type Branch, search, treeOf } from './search.ts';

const MAX_MATCHES = 60;
const CHR_LINE = /\bchr(?:\.\w+)?\s+(?:tx|query)\b/;

const useExpanded = createKeyedState<ReadonlySet<Key>>(new Set());

/** The chain's queries and operations: a tree of mount names, or the matches of a search. */
export function MountTree({ ref }: { ref: RefObject<HTMLDivElement | null> }) {
  const { chain, structure, opened, open, paste } = useConsole();
  const [typed, setTyped] = useState('');
  const [expanded, setExpanded] = useExpanded(chain.rid);
  const tree = useRef<HTMLDivElement>(null);
  const root = useMemo(() => treeOf(structure.callables), [structure]);
  const from = opened?.mount ?? '';
  const matches = typed.trim() ? search(structure, typed.trim(), from) : null;
  const read = useAction(async (line: string) => {
    await paste(line);
    setTyped('');
  });

  return (
    <div ref={ref} className="mount-tree">
      <Field
        type="search"
        variant="code"
        label="Search"
        placeholder="Search, or paste a chr line"
        value={typed}
        onChange={setTyped}
        onPaste={(event) => {
          const line = event.clipboardData.getData('text/plain');
          if (!CHR_LINE.test(line)) return;
          event.preventDefault();
          read.run(line);
        }}
        onKeyDown={(event) => {
          if (event.key === 'Enter') event.preventDefault();
          if (event.key === 'Enter' && CHR_LINE.test(typed)) read.run(typed);
          else if (event.key === 'Enter' && matches?.[0]) open(matches[0]);
          else if (event.key === 'ArrowDown') tree.current?.focus();
          else if (event.key === 'Escape') setTyped('');
          else event.continuePropagation();
        }}
      />
      <FailureNotice failure={read.failure} />
      <Tree
        ref={tree}
        key={matches ? 'matches' : 'all'}
        aria-label="Queries and operations"
        expandedKeys={expanded}
        onExpandedChange={(keys) => setExpanded(() => keys)}
        renderEmptyState={() => (
          <p className="small">
            {matches
              ? 'Nothing matches.'
              : 'This chain lists no calls. Type the name of one to make it anyway.'}
          </p>
        )}
      >
        {matches ? (
          matches.slice(0, MAX_MATCHES).map((each) => <Leaf key={keyOfCall(each)} callable={each} inFull />)
        ) : (
          <Members branch={root} />
        )}
      </Tree>
      {matches && matches.length > MAX_MATCHES && (
        <p className="small">There are more. Type on to narrow it.</p>
      )}
    </div>
  );
}

function Members({ branch: { branches, callables } }: { branch: Branch }) {
  return (
    <>
      {branches.map((branch) => (
        <TreeItem key={branch.path} id={branch.path} textValue={visible(branch.name)} className="mount">
          <TreeItemContent>
            <Button slot="chevron">
              <ChevronRight />
            </Button>
            <strong className="truncate">{visible(branch.name)}</strong>
          </TreeItemContent>
          <Members branch={branch} />
        </TreeItem>
      ))}
      {callables.map((each) => (
        <Leaf key={keyOfCall(each)} callable={each} />
      ))}
    </>
  );
}

function Leaf({ callable, inFull }: { callable: Callable; inFull?: boolean }) {
  const { opened, open } = useConsole();
  const { kind, mount, definition } = callable;
  const name = visible(inFull ? mount : (mountPathOf(mount).name ?? mount));
  return (
    <TreeItem
      id={keyOfCall(callable)}
      textValue={`${name}, ${kind}${definition === null ? ', not listed' : ''}`}
      className={opened && keyOfCall(opened) === keyOfCall(callable) ? 'mount current' : 'mount'}
      onAction={() => open(callable)}
    >
      <TreeItemContent>
        <KindMark kind={kind} />
        {/* A long name breaks between its words. */}
        <span className="grow">
          {[...name.split(/(?<=[._])/).entries()].map(([position, word]) => (
            <Fragment key={position}>
              {word}
              <wbr />
            </Fragment>
          ))}
        </span>
        {definition === null && <span className="small">not listed</span>}
      </TreeItemContent>
    </TreeItem>
  );
}

export function KindMark({ kind }: { kind: CallKind }) {
  return (
    <span role="img" aria-label={kind} title={kind} className={`kind ${kind}`}>
      {kind === 'query' ? 'Q' : 'Op'}
    </span>
  );
}
