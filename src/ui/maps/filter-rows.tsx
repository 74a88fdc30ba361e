// A map's sharpening and low-pass sliders. Dragging previews the density in view, and letting go filters the map.
import { useRef, useState, type ReactNode } from 'react';
import type { MapFilter } from '../../density/filter';
import type { MapSummary } from '../../workbench/protocol';
import { NumberField, Row, Slider } from '../controls/fields';
import { latestOnly } from '../latest-only';
import { execute, viewer } from '../session';
import { useMaps } from './maps-store';
import { withNumber } from '../controls/typed-number';
import './maps.css';

const NO_FILTER: MapFilter = { bFactor: 0 };
/** The sliders' ends, in Å² and Å. Typed values may go further. */
const RANGES = { em: { mostB: 200, lowest: 15 }, xray: { mostB: 100, lowest: 8 } };

function send(id: number, { bFactor, ...limits }: MapFilter, isFinal: boolean): Promise<unknown> {
  const words = { id, ...limits, ...(bFactor < 0 ? { sharpen: -bFactor } : { blur: bFactor }) };
  return isFinal ? execute('map filter', words) : execute('map preview', { ...words, centre: viewer.rig.centre });
}

export function FilterRows({ map }: { map: MapSummary }): ReactNode {
  const { id } = map;
  const voxelSize = useMaps(({ voxelSizes }) => voxelSizes[id] ?? 1);
  const [draft, setDraft] = useState<MapFilter>();
  const previewed = useRef<MapFilter>(undefined);
  const [request] = useState(() => latestOnly(([wanted, isFinal]: [MapFilter, boolean]) => send(id, wanted, isFinal)));
  const filter = draft ?? map.treatment?.filter ?? NO_FILTER;
  const preview = (change: Partial<MapFilter>): void => {
    previewed.current = { ...filter, ...change };
    setDraft(previewed.current);
    void request([previewed.current, false]);
  };
  const apply = async (wanted = previewed.current): Promise<void> => {
    if (!wanted) return;
    previewed.current = undefined;
    await request([wanted, true]);
    if (!previewed.current) setDraft(undefined);
  };
  const letGo = (): void => void apply();
  const { mostB, lowest } = RANGES[map.kind === 'em' ? 'em' : 'xray'];
  // The slider's left end, where the grid could hold nothing finer, is "off".
  const off = Math.max(0.5, Math.floor(20 * voxelSize) / 10);
  const typedLowPass = (text: string): unknown =>
    /^(off|0|)$/i.test(text)
      ? apply({ ...filter, lowPass: undefined })
      : withNumber(text, (lowPass) => apply({ ...filter, lowPass }));
  return (
    <div className="filter-rows" onLostPointerCapture={letGo} onKeyUp={letGo} onBlur={letGo}>
      <Row
        label="Sharpen"
        help="By a B-factor: right sharpens and left blurs. The filtered map is the one that pulls, is scored and is saved."
      >
        <Slider
          label="Sharpen"
          value={-filter.bFactor}
          range={{ min: -mostB, max: mostB, step: 5 }}
          onChange={(sharpen) => preview({ bFactor: -sharpen })}
        />
        <NumberField
          label="Sharpen"
          unit="Å²"
          value={(0 - filter.bFactor).toFixed(0)}
          onChange={(text) => withNumber(text, (sharpen) => apply({ ...filter, bFactor: -sharpen }))}
        />
      </Row>
      <Row label="Low-pass" help="Removes detail finer than this. It is off at the far left.">
        <Slider
          label="Low-pass"
          value={filter.lowPass ?? off}
          range={{ min: off, max: Math.max(lowest, 3 * off), step: 0.1 }}
          onChange={(value) => preview({ lowPass: value > off ? value : undefined })}
        />
        <NumberField
          label="Low-pass"
          unit={filter.lowPass ? 'Å' : undefined}
          value={filter.lowPass?.toFixed(1) ?? 'off'}
          onChange={typedLowPass}
        />
      </Row>
    </div>
  );
}
