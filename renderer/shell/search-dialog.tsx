import './search.css';
import { Search } from 'lucide-react';
import { useState } from 'react';
import {
  Autocomplete,
  Dialog,
  Input,
  ListBox,
  ListBoxItem,
  Modal,
  ModalOverlay,
  TextField,
} from 'react-aria-components';
import { matchesWords } from '../../shared/search.ts';
import { visible } from '../../shared/text.ts';
import type { Navigate } from '../navigation/navigation.ts';
import { useClose } from '../ui/overlays.tsx';
import { type Destination, useDestinations } from './destinations.tsx';

const MAX_SHOWN = 40;

/** Typing finds a screen, an action, an account or a contact, and Enter goes there. */
export function SearchDialog({ navigate }: { navigate: Navigate }) {
  const close = useClose();
  const [typed, setTyped] = useState('');
  const found = bestFirst(useDestinations(navigate), typed).slice(0, MAX_SHOWN);
  return (
    <ModalOverlay isOpen isDismissable onOpenChange={close} className="scrim">
      <Modal className="modal search-dialog">
        <Dialog aria-label="Search" className="dialog">
          <Autocomplete inputValue={typed} onInputChange={setTyped}>
            <TextField autoFocus aria-label="Search Latchkey" className="box">
              <Search className="muted" />
              <Input
                role="combobox"
                aria-expanded
                placeholder="Find a screen, an action, an account or a contact"
                spellCheck={false}
              />
            </TextField>
            <ListBox
              aria-label="Results"
              renderEmptyState={() => <p className="option muted">Nothing matches</p>}
            >
              {found.map(({ id, icon, title, detail, go }) => (
                <ListBoxItem
                  key={id}
                  id={id}
                  textValue={title}
                  className="option"
                  onAction={() => {
                    close?.();
                    go();
                  }}
                >
                  {icon}
                  <span className="truncate grow">{visible(title)}</span>
                  <span className="truncate small">{visible(detail)}</span>
                </ListBoxItem>
              ))}
            </ListBox>
          </Autocomplete>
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
