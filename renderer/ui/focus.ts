import { useEffect } from 'react';

/**
 * Keeps the keyboard's place when what has the focus is removed, hidden or disabled, and when one dialog has led to
 * another, so that the last does not know where the first began.
 */
export function useFocusRestore() {
  useEffect(() => {
    /** What last had the focus outside any dialog, then all that was around it. */
    let focusPath: HTMLElement[] = [];
    let frame = 0;

    function recover() {
      const { activeElement: focused, body } = document;
      if (focused !== body && focused && canHoldFocus(focused)) return;
      const target = document.querySelector<HTMLElement>('.dialog-body') ?? nearestRemaining(focusPath);
      if (target?.matches('h2')) target.tabIndex = -1;
      target?.focus({ preventScroll: true });
    }
    const changes = new MutationObserver(() => {
      frame ||= requestAnimationFrame(() => {
        frame = 0;
        recover();
      });
    });
    changes.observe(document.body, {
      subtree: true,
      childList: true,
      attributeFilter: ['hidden', 'disabled'],
    });

    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const page = document.getElementById('root');
    const follow = (event: Event) => {
      focusPath = event.composedPath().filter((each) => each instanceof HTMLElement);
    };
    // A click on nothing gives the focus up on purpose.
    const forget = () => {
      focusPath = [];
    };
    page?.addEventListener('focusin', follow, options);
    page?.addEventListener('pointerdown', forget, options);
    // Until a key is pressed, Chromium takes any focus for the keyboard's.
    window.addEventListener('keydown', () => document.body.classList.add('keyboard-used'), options);
    return () => {
      listening.abort();
      changes.disconnect();
      cancelAnimationFrame(frame);
    };
  }, []);
}

function canHoldFocus(element: Element): boolean {
  return element.checkVisibility() && !element.matches(':disabled');
}

/** The control itself, or else the nearest heading. Never another control, which a second Enter would press. */
function nearestRemaining([control, ...around]: HTMLElement[]): HTMLElement | undefined {
  if (control && canHoldFocus(control)) return control;
  return around.flatMap((each) => [...each.querySelectorAll<HTMLElement>('h1, h2')]).find(canHoldFocus);
}
