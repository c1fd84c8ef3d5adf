import { Search } from 'lucide-react';
import {
  Autocomplete,
  Input,
  ListBox,
  ListBoxItem,
  ListLayout,
  SearchField,
  Virtualizer,
} from 'react-aria-components';
import { matchesWords } from '../../shared/search.ts';
import type { Option } from './choice.tsx';

const ROWS = { rowSize: 38 };

export function OptionList<Value>({ options }: { options: Option<Value>[] }) {
  return (
    <ListBox renderEmptyState={() => <p className="option muted">Nothing matches</p>}>
      {options.map(({ id, text, content }) => (
        <ListBoxItem key={id} id={id} textValue={text} className="option">
          {content ?? text}
        </ListBoxItem>
      ))}
    </ListBox>
  );
}

/** Typing narrows it, and only the options in view are drawn. */
export function LongOptionList<Value>({ options }: { options: Option<Value>[] }) {
  return (
    <Autocomplete filter={matchesWords}>
      <SearchField autoFocus type="text" aria-label="Search the list" className="box">
        <Search className="muted" />
        <Input role="combobox" aria-expanded placeholder="Search" spellCheck={false} />
      </SearchField>
      <Virtualizer layout={ListLayout} layoutOptions={ROWS}>
        <OptionList options={options} />
      </Virtualizer>
    </Autocomplete>
  );
}
