// Puts a coarse simulation's beads and contacts in the view, and counts them for the panel.
import { create } from 'zustand';
import type { ContactList } from '../../engine/beads/contacts';
import { drawContacts } from '../../view/beads';
import { onEvent, viewer } from '../session';

interface CoarseState {
  /** Absent unless beads are being simulated. */
  readonly counts?: { readonly beads: number; readonly domains: number; readonly contacts: number };
}

export const useCoarse = create<CoarseState>(() => ({}));

let latest: { readonly id: number; readonly contacts: ContactList } | undefined;

export const shownContacts = (): ContactList | undefined => latest?.contacts;

onEvent((event) => {
  const { counts } = useCoarse.getState();
  if (event.type === 'contacts') latest = event;
  // Contacts come with every frame, and the status only a few times a second.
  if (event.type === 'simulation' && counts)
    useCoarse.setState({ counts: { ...counts, contacts: latest?.contacts.type.length ?? 0 } });
  if (event.type !== 'beads') return;
  const { id, layout } = event;
  latest = undefined;
  if (viewer.model(id)?.beads !== layout) viewer.restyle(id, (model) => (model.beads = layout));
  useCoarse.setState({
    counts: layout && { beads: layout.atoms.length, domains: new Set(layout.domain).size, contacts: 0 },
  });
});

viewer.addOverlay((pen, scene) => {
  const model = latest && scene.model(latest.id);
  if (latest && model?.beads) drawContacts(pen, model, model.beads, latest.contacts);
});
