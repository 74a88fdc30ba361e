// Which actions' buttons stand out, because the user is being asked to press them.
import { create } from 'zustand';
import type { Action } from '../actions';

const usePointing = create<{ readonly actions: readonly Action[] }>(() => ({ actions: [] }));

export function pointAtActions(actions: readonly Action[]): void {
  usePointing.setState({ actions });
}

export function useIsPointedAt(action: Action): boolean {
  return usePointing(({ actions }) => actions.includes(action));
}
