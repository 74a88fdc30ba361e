// One map's controls.
import { useState, type ReactNode } from 'react';
import type { CommandArguments } from '../../workbench/api';
import type { MapSummary } from '../../workbench/protocol';
import { contouredMap, levelInSigma, peakInSigma } from '../contour-level';
import { NumberField, Row, Segments, Slider } from '../controls/fields';
import { latestOnly } from '../latest-only';
import { FilterRows } from '../maps/filter-rows';
import { withNumber } from '../controls/typed-number';
import { execute } from '../session';
import { usePage } from '../store';
import { ItemHeader } from './item-header';

type Change = Omit<CommandArguments<'volume'>, 'id'>;

const KINDS = { em: 'Cryo-EM', xray: 'X-ray', difference: 'Difference' };

const STYLES = [
  { value: 'mesh', text: 'Mesh', tip: 'Draw the contour as a wire mesh' },
  { value: 'surface', text: 'Surface', tip: 'Draw the contour as a transparent surface' },
] as const;

const EXTENTS = [
  { value: 'spotlight', text: 'Spotlight', tip: "Draw the density around the view's centre" },
  {
    value: 'selection',
    text: 'Mask',
    tip: 'Draw it around the selection, or else the mobile atoms, or else in the spotlight',
  },
] as const;

export function MapCard({ map, colours }: { map: MapSummary; colours: readonly number[] }): ReactNode {
  const { id } = map;
  const isContoured = usePage((page) => page.document.maps.length > 1 && contouredMap(page)?.id === id);
  const [change] = useState(() => latestOnly((wanted: Change) => execute('volume', { id, ...wanted })));
  const typed = (key: 'sigma' | 'weight', text: string): unknown =>
    withNumber(text, (value) => change({ [key]: value }));
  const sigma = levelInSigma(map);
  const resolution = map.resolution === undefined ? [] : [`${map.resolution.toFixed(1)} Å`];
  const level = `level ${map.kind === 'difference' ? '±' : ''}${map.level.toPrecision(3)}`;
  const isHeldOut = map.treatment?.role === 'held-out';
  const isPutAside = map.treatment?.role !== undefined && !map.visible;
  const adopt = (): void => usePage.setState({ contouredMap: id });
  return (
    <article
      className="card map-card"
      aria-label={map.name}
      data-current={isContoured}
      data-hidden={!map.visible}
      onPointerDown={adopt}
      onFocus={adopt}
    >
      <ItemHeader
        item={map}
        colours={colours}
        detail={[isHeldOut ? 'Held out' : KINDS[map.kind], ...resolution, level].join(' · ')}
      />
      {!isPutAside && (
        <Row label="Contour" help="In σ above the map's mean. + and − adjust the map that you last touched.">
          <Slider
            label="Contour"
            value={sigma}
            range={{ min: 0, max: Math.max(1, Math.ceil(peakInSigma(map))), step: 0.05 }}
            onChange={(value) => change({ sigma: value })}
          />
          <NumberField label="Contour" unit="σ" value={sigma.toFixed(2)} onChange={(text) => typed('sigma', text)} />
        </Row>
      )}
      {!isHeldOut && (
        <Row label="Weight" help="How hard the map pulls on atoms: 1 is worked out from the data, and 0 does not pull.">
          <Slider
            label="Weight"
            value={map.weight}
            range={{ min: 0, max: 4, step: 0.05 }}
            onChange={(weight) => change({ weight })}
          />
          <NumberField
            label="Weight"
            unit="×"
            value={map.weight.toFixed(2)}
            onChange={(text) => typed('weight', text)}
          />
        </Row>
      )}
      {!isPutAside && <FilterRows map={map} />}
      {!isPutAside && (
        <div className="inline">
          <Segments
            label="Style"
            value={map.style}
            segments={STYLES}
            onChange={(style) => execute('volume', { id, style })}
          />
          <Segments
            label="Extent"
            value={map.extent}
            segments={EXTENTS}
            onChange={(extent) => execute('volume', { id, extent })}
          />
        </div>
      )}
    </article>
  );
}
