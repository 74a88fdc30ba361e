// The Fit tab's tools for maps. Each makes a new map, and leaves the one that it came from as it was.
import { useState, type ReactNode } from 'react';
import type { MapSummary } from '../../workbench/protocol';
import { TextButton } from '../controls/buttons';
import { ItemChoice } from '../controls/choices';
import { NumberField, Row } from '../controls/fields';
import { Section } from '../controls/section';
import { execute } from '../session';
import { usePage } from '../store';
import { HalfMapsSection } from './half-maps-section';
import { useMaps, useTargetAtoms } from './maps-store';
import { ModelMapSection } from './model-map-section';
import { withNumber } from '../controls/typed-number';
import './maps.css';

/** "emd_1234.map.gz masked" is saved as "emd_1234_masked.mrc". */
function fileNameFor({ name, treatment }: MapSummary): string {
  const stem = name
    .replace(/\.(mrc|map|ccp4|xplor|cns|mtz|pdb|b?cif)(\.gz)?/gi, '')
    .replace(/−/g, '-')
    .replace(/Å/g, 'A');
  return `${stem.replace(/[^\p{L}\p{N}.-]+/gu, '_')}${treatment?.filter ? '_filtered' : ''}.mrc`;
}

function Tools({ map }: { map: MapSummary }): ReactNode {
  const { id, kind, resolution } = map;
  const { atoms, words } = useTargetAtoms();
  const voxelSize = useMaps(({ voxelSizes }) => voxelSizes[id]);
  const compares = atoms !== undefined && kind !== 'difference';
  const typedResolution = (text: string): unknown =>
    text === ''
      ? execute('map resolution', { id, value: 'file' })
      : withNumber(text, (value) => execute('map resolution', { id, value }));
  return (
    <>
      <Row label="Resolution" help="Scores see the model at this resolution. While it is empty, it is estimated.">
        <TextButton
          text="Estimate"
          tip="Set it from where the map and the active model cease to agree"
          enabled={compares}
          onClick={() => execute('map resolution', { id, value: 'estimate' })}
        />
        <NumberField label="Resolution" unit="Å" value={resolution?.toFixed(2) ?? ''} onChange={typedResolution} />
      </Row>
      <Row
        label="Resample to"
        help="The voxel size. Type another to make a resampled map. To correct a wrong size, open the file again with voxelSize."
      >
        <NumberField
          label="Voxel size"
          unit="Å"
          value={voxelSize?.toFixed(3) ?? ''}
          onChange={(text) => withNumber(text, (size) => execute('map resample', { id, voxelSize: size }))}
        />
      </Row>
      <div className="map-tools">
        <TextButton
          text="Difference"
          tip="Show what the model does not explain: the map less the model's density"
          enabled={compares}
          onClick={() => execute('map difference', { id })}
        />
        <TextButton
          text="Calculated"
          tip="Show the model's density, as it is compared with this map"
          enabled={compares}
          onClick={() => execute('map calculated', { id })}
        />
        <TextButton
          text="Scaled"
          tip="Copy the map onto the scale of the model's density"
          enabled={compares}
          onClick={() => execute('map scaled', { id })}
        />
        <TextButton
          text="Mask"
          tip={`Keep only the density within 3 Å of ${words}, with a soft edge`}
          enabled={atoms !== undefined}
          onClick={() => atoms && execute('map mask', { id, atoms })}
        />
        <TextButton
          text="Crop"
          tip={`Cut the map down to a box about ${words}`}
          enabled={atoms !== undefined}
          onClick={() => atoms && execute('map crop', { id, atoms })}
        />
        <TextButton
          text="Flip hand"
          tip="Mirror a cryo-EM map whose helices turn the wrong way"
          enabled={kind === 'em'}
          onClick={() => execute('map flip', { id })}
        />
        <TextButton
          text="Occupancy"
          tip="Estimate the selected atoms' occupancies from the map"
          enabled={compares && atoms === 'sel'}
          onClick={() => execute('map occupancy', { id, atoms: 'sel' })}
        />
        <TextButton
          text="Save map"
          tip="Download it as MRC, filtered as it is shown"
          onClick={() => execute('save', { file: fileNameFor(map), map: id })}
        />
      </div>
    </>
  );
}

export function MapToolsSection(): ReactNode {
  const maps = usePage(({ document }) => document.maps);
  const touched = usePage((page) => page.contouredMap);
  const usable = maps.filter(({ treatment }) => !treatment?.role);
  // The map that was last touched, unless a tool has since put another in its place.
  const [picked, setPicked] = useState<MapSummary['id']>();
  const isMeant = ({ id, treatment }: MapSummary): boolean => id === touched && (id === picked || !treatment?.role);
  const map = maps.find(isMeant) ?? usable.find(({ weight }) => weight > 0) ?? maps.at(0);
  const pick = (id: number): void => {
    setPicked(maps.find((each) => each.id === id)?.treatment?.role && id);
    usePage.setState({ contouredMap: id });
  };
  const halves = maps.filter(({ kind }) => kind === 'em');
  return (
    <>
      <Section title="Map tools">
        {!map && <p className="note">Open a map to mask, crop or resample it, or to compare it with the model.</p>}
        {map && maps.length > 1 && <ItemChoice label="Map" items={maps} value={map.id} onChange={pick} />}
        {map && <Tools map={map} />}
      </Section>
      {halves.length > 1 && <HalfMapsSection maps={halves} />}
      <ModelMapSection />
    </>
  );
}
