// Tells the user, once it is so, that the page no longer needs its host.
import type { ReactNode } from 'react';
import { useWorksOffline } from './store-release';

export function OfflineNote(): ReactNode {
  // It keeps its place while hidden, so that nothing moves under the pointer.
  const visibility = useWorksOffline() ? 'visible' : 'hidden';
  return (
    <p className="note" style={{ visibility, textAlign: 'center' }}>
      Pliant is stored in this browser, so this address also opens with no network.
    </p>
  );
}
