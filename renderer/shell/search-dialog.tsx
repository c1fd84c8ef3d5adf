import './search.css';
import { Search } from 'lucide-react';
import { type KeyboardEvent, useId, useState } from 'react';
import { Dialog, Modal, ModalOverlay } from 'react-aria-components';
import { matchesWords } from '../../shared/search.ts';
import { visible } from '../../shared/text.ts';
import type { Navigate } from '../navigation/navigation.ts';
import { useClose } from '../ui/overlays.tsx';
import { type Destination, useDestinations } from './destinations.tsx';

const MAX_SHOWN = 40;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

/**
 * Typing finds a screen, an action, an account or a contact, and Enter goes there. Typing follows the shortcut at
 * once, so this is in the page's first file, and does without React Aria's list, which would slow every launch.
 */
export function SearchDialog({ navigate }: { navigate: Navigate }) {
  const close = useClose();
  const list = useId();
  const [{ typed, active }, setState] = useState({ typed: '', active: 0 });
  const found = bestFirst(useDestinations(navigate), typed).slice(0, MAX_SHOWN);

  function choose(position: number) {
    if (!found[position]) return;
    close?.();
    found[position].go();
  }
  function onKeyDown(event: KeyboardEvent) {
    const step = STEPS[event.key];
    if (event.nativeEvent.isComposing || (!step && event.key !== 'Enter')) return;
    event.preventDefault();
    if (!step) return choose(active);
    const next = (active + step + found.length) % found.length || 0;
    setState({ typed, active: next });
    document.getElementById(list + next)?.scrollIntoView({ block: 'nearest' });
  }
  return (
    <ModalOverlay isOpen isDismissable onOpenChange={close} className="scrim">
      <Modal className="modal search-dialog">
        <Dialog aria-label="Search" className="dialog">
          <div className="box">
            <Search className="muted" />
            <input
              autoFocus
              role="combobox"
              aria-label="Search Latchkey"
              aria-expanded={found.length > 0}
              aria-controls={list}
              aria-activedescendant={found[active] && list + active}
              placeholder="Find a screen, an action, an account or a contact"
              spellCheck={false}
              value={typed}
              onChange={({ target }) => setState({ typed: target.value, active: 0 })}
              onKeyDown={onKeyDown}
            />
          </div>
          <div
            key={typed}
            id={list}
            role="listbox"
            aria-label="Results"
            tabIndex={-1}
            hidden={found.length === 0}
          >
            {found.map(({ id, icon, title, detail }, position) => (
              // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the field keeps the focus, and takes the keys.
              <div
                key={id}
                id={list + position}
                role="option"
                aria-selected={position === active}
                className="option"
                onClick={() => choose(position)}
              >
                {icon}
                <span className="truncate grow">{visible(title)}</span>
                <span className="truncate small">{visible(detail)}</span>
              </div>
            ))}
          </div>
          <div role="status">{found.length === 0 && <p className="padded muted">Nothing matches</p>}</div>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}

/** What has the typed words in its title comes before what is only known by them. */
function bestFirst(all: Destination[], typed: string): Destination[] {
  const found = all.filter(({ title, words }) => matchesWords(`${title} ${words}`, typed));
  const isNamed = ({ title }: Destination) => matchesWords(title, typed);
  return [...found.filter(isNamed), ...found.filter((each) => !isNamed(each))];
}
