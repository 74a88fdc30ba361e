// The left panel: the open models and maps.
import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { counted } from '../../base/words';
import { carbonColour, mapColours, PALETTES } from '../../view/palette';
import { Section } from '../controls/section';
import { usePreferences } from '../preferences';
import { useOpenItems } from '../store';
import { ItemHeader } from './item-header';
import { MapCard } from './map-card';

export function ItemsPanel(): ReactNode {
  const { models, maps: latest, activeModel } = useOpenItems();
  const palette = PALETTES[usePreferences(({ theme }) => theme)];
  // Live maps change during a simulation. Deferred, their cards are rendered in slices between its frames.
  const maps = useDeferredValue(latest);
  const mapCards = useMemo(
    () => maps.map((map) => <MapCard key={map.id} map={map} colours={mapColours(palette, map, maps)} />),
    [maps, palette],
  );
  return (
    <aside className="panel left" aria-label="Models and maps">
      <Section title="Models">
        {models.length === 0 && <p className="note">Open a model to simulate it in the map.</p>}
        {models.map((model) => (
          <article
            key={model.id}
            className="card"
            aria-label={model.name}
            data-current={models.length > 1 && model.id === activeModel}
            data-hidden={!model.visible}
          >
            <ItemHeader
              item={model}
              colours={[carbonColour(palette, model.id, 0)]}
              detail={`${counted(model.residues, 'residue')} · ${counted(model.atoms, 'atom')}`}
            />
          </article>
        ))}
      </Section>
      <Section title="Maps">
        {maps.length === 0 && (
          <p className="note">Drop a map or reflections here, and the density will pull on atoms.</p>
        )}
        {mapCards}
      </Section>
    </aside>
  );
}
