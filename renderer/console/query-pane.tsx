import { ChevronLeft, ChevronRight, SquareTerminal } from 'lucide-react';
import type { Answer } from '../../shared/contract/console.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { Boundary } from '../ui/boundary.tsx';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { Empty } from '../ui/page.tsx';
import { AnswerTree, useCopyValue } from './answer-tree.tsx';
import { type Step, useBench } from './bench.ts';
import { CallForm, useProblems } from './call-form.tsx';

export function QueryPane() {
  const { query } = useBench();
  if (query) return <Query key={query.id} step={query} />;
  return (
    <Empty icon={SquareTerminal} title="Choose a query or an operation">
      Pick one from the list, press / to search, or paste a chr query or chr tx line into the search box.
    </Empty>
  );
}

function Query({ step }: { step: Step }) {
  const { chain, pages, page, answer } = useBench();
  const problems = useProblems();
  const shown = pages[page];
  async function run() {
    if (!(await problems.check([step]))) return;
    try {
      answer(step, [await call('console.query', { chainRid: chain.rid, call: step.call })]);
    } catch (error) {
      // The last answer would pass for this question's.
      answer(step, []);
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
        <CallForm step={step} problems={problems} takesFocus />
      </Form>
      {shown && <Result step={step} shown={shown} />}
    </>
  );
}

function reveal(section: HTMLElement | null) {
  section?.scrollIntoView({ block: 'nearest' });
}

function Result({ step, shown }: { step: Step; shown: Answer }) {
  const { pages, page, set, answer } = useBench();
  const { answerId, milliseconds, hasNextPage } = shown;
  const copy = useCopyValue(answerId);
  const next = useAction(async () => {
    if (page + 1 < pages.length) set({ page: page + 1 });
    else answer(step, [...pages, await call('console.nextPage', { answerId })]);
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
      <Boundary key={answerId}>
        <AnswerTree answer={shown} onCopy={copy.run} />
      </Boundary>
    </section>
  );
}
