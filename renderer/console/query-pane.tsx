import { ChevronLeft, ChevronRight, SquareTerminal } from 'lucide-react';
import type { Answer } from '../../shared/contract/console.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { EmptyState } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { reveal } from '../ui/reveal.ts';
import { CallForm, useProblems } from './call-form.tsx';
import { type CallItem, useConsole } from './console-state.ts';
import { ResultTree, useCopyValue } from './result-tree.tsx';

export function QueryPane() {
  const { query } = useConsole();
  if (query) return <Query key={query.id} item={query} />;
  return (
    <EmptyState icon={SquareTerminal} title="Choose a query or an operation">
      Pick one from the list, press / to search, or paste a chr query or chr tx line into the search box.
    </EmptyState>
  );
}

function Query({ item }: { item: CallItem }) {
  const { chain, pages, page, showPages } = useConsole();
  const problems = useProblems();
  const shown = pages[page];
  async function run() {
    if (!(await problems.check([item]))) return;
    try {
      showPages(item, [await call('console.query', { chainRid: chain.rid, call: item.call })]);
    } catch (error) {
      // The last answer would pass for this question's.
      showPages(item, []);
      throw error;
    }
  }
  return (
    <>
      <Form
        action="Run"
        progress="Asking the chain…"
        otherActions={<span className="small grow">Ctrl+Enter runs it. A query changes nothing.</span>}
        onSubmit={run}
      >
        <CallForm item={item} problems={problems} takesFocus />
      </Form>
      {shown && <Result item={item} shown={shown} />}
    </>
  );
}

function Result({ item, shown }: { item: CallItem; shown: Answer }) {
  const { pages, page, set, showPages } = useConsole();
  const { answerId, milliseconds, hasNextPage } = shown;
  const copy = useCopyValue(answerId);
  const next = useAction(async () => {
    if (page + 1 < pages.length) set({ page: page + 1 });
    else showPages(item, [...pages, await call('console.nextPage', { answerId })]);
  });
  return (
    <section ref={reveal} aria-label="Result" className="result stack tight">
      <div className="inline">
        <h2>Result</h2>
        <span role="status" className="small grow">
          {(hasNextPage || page > 0) && `Page ${page + 1} · `}
          {milliseconds} ms
        </span>
        {(hasNextPage || page > 0) && (
          <>
            <Button
              variant="quiet"
              icon={ChevronLeft}
              isDisabled={page === 0}
              onPress={() => set({ page: page - 1 })}
            >
              Previous
            </Button>
            <Button
              variant="quiet"
              icon={ChevronRight}
              isDisabled={!hasNextPage}
              isPending={next.pending}
              onPress={() => next.run()}
            >
              Next page
            </Button>
          </>
        )}
        <Button onPress={() => copy.run([])}>Copy as a literal</Button>
      </div>
      <FailureNotice failure={next.failure ?? copy.failure} />
      <QueryBoundary key={answerId}>
        <ResultTree answer={shown} onCopy={copy.run} />
      </QueryBoundary>
    </section>
  );
}
