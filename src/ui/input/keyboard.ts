// Turns key presses into actions, wherever no control has a use for them.
import { ACTIONS, perform } from '../actions';
import { KEYED_ACTIONS } from '../all-actions';

/** "Ctrl+Shift+Z". The Command key counts as Ctrl, and Shift is left out where it only chooses the character. */
function chordOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  const isSymbol = /^[^A-Z]$/.test(name);
  // Many keyboards make their brackets with AltGr, which comes as Ctrl and Alt.
  if (isSymbol && altKey) return name;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && !isSymbol && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

export function listenForKeys(): void {
  // Space presses a button that was reached with Tab, but after a click on one it still steps along the chain.
  let tabbing = false;
  const setTabbing = (value: boolean): void => {
    tabbing = document.documentElement.toggleAttribute('data-tabbing', value);
  };
  addEventListener('pointerdown', () => setTabbing(false), true);
  // A list that was used by mouse would keep the focus, and take the next key for a choice.
  addEventListener('change', ({ target }) => !tabbing && target instanceof HTMLSelectElement && target.blur());

  const onKey = (event: KeyboardEvent): void => {
    if (event.key === 'Tab') setTabbing(true);
    if (!event.key || !(event.target instanceof Element)) return;
    const chord = chordOf(event);
    const action = KEYED_ACTIONS.find(({ keys }) => keys.includes(chord));
    const { target } = event;
    if (!action || document.querySelector('[role=dialog], [role=menu]')) return;
    if (target.matches('input, textarea, select') && action !== ACTIONS.open && action !== ACTIONS.save) return;
    if (event.key === ' ' && tabbing && target.matches('button, summary')) return;
    event.preventDefault();
    if (event.key === ' ') event.stopPropagation();
    if (!event.repeat || action.repeats) perform(action);
  };
  addEventListener('keydown', onKey, true);
}
