// The active model's sequence. Only the residues in sight are in the DOM.
import {
  memo,
  useDeferredValue,
  useEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { residueLabel } from '../../model/labels';
import { oneLetterCode } from '../../model/residue-names';
import { Select } from '../controls/fields';
import { goToResidue, selectResidues } from '../navigation';
import { CELL, cellLeft, GAP, residueAt } from '../sequence-layout';
import { activePrepared, usePage } from '../store';
import { residueNotes, ResidueTracks, type TrackProps } from '../validate/residue-tracks';
import { useValidation } from '../validate/store';

interface ModelProps {
  readonly model: number;
  readonly prepared: PreparedModel;
}

/** Residues from one to another, in either order. */
type Span = readonly [number, number];

const SYMBOLS = { water: '·', ion: '•', ligand: '◆' };
/** Pixels. Scrolling renders again only after this far. */
const SCROLL_STEP = 200;

function useResidueMask({ structure }: PreparedModel, atoms: Uint32Array | undefined): Uint8Array {
  return useMemo(() => {
    const mask = new Uint8Array(structure.residues.count);
    for (const atom of atoms ?? []) mask[structure.atoms.residue[atom]] = 1;
    return mask;
  }, [structure, atoms]);
}

interface CellProps extends TrackProps {
  readonly prepared: PreparedModel;
  readonly residue: number;
  readonly selected: boolean;
  readonly mobile: boolean;
  readonly cursor: boolean;
}

function PlainCell({ prepared, residue, selected, mobile, cursor, ...tracks }: CellProps): ReactNode {
  const { structure, residueKind, previousResidue } = prepared;
  const { residues, chains } = structure;
  const kind = residueKind[residue];
  const isPolymer = kind === 'protein' || kind === 'nucleic';
  const isFirst = residue === chains.firstResidue[residues.chain[residue]];
  const broken = isPolymer && !isFirst && previousResidue[residue] < 0;
  const marks = { selected, mobile, cursor, broken, other: !isPolymer };
  return (
    <span
      className={['cell', ...Object.entries(marks).flatMap(([mark, on]) => (on ? mark : []))].join(' ')}
      style={{ left: cellLeft(structure, residue), width: CELL }}
      title={[residueLabel(structure, residue), ...residueNotes(tracks)].join('\n')}
      data-number={
        residues.number[residue] % 10 === 0 && !residues.insertionCode[residue] ? residues.number[residue] : undefined
      }
    >
      {isFirst && (
        <b className="chain-label ellipsis" style={{ maxWidth: (GAP - 0.6) * CELL }}>
          {chains.id[residues.chain[residue]] || '–'}
        </b>
      )}
      {isPolymer ? oneLetterCode(residues.name[residue]) : SYMBOLS[kind]}
      <ResidueTracks {...tracks} />
    </span>
  );
}

const Cell = memo(PlainCell);

function Cells({
  model,
  prepared,
  shown,
  dragged,
  cursor,
}: ModelProps & { shown: Span; dragged?: Span; cursor?: number }): ReactNode {
  const selected = useResidueMask(
    prepared,
    usePage(({ selections }) => selections[model]),
  );
  // These change most cells during a simulation. Deferred, they are rendered in slices between its frames.
  const mobileAtoms = usePage(({ region }) => (region?.id === model ? region.mobile : undefined));
  const mobile = useDeferredValue(useResidueMask(prepared, mobileAtoms));
  const rows = useDeferredValue(useValidation((state) => (state.model === model ? state.rows : undefined)));
  const secondary = useDeferredValue(useValidation((state) => state.secondary));
  const live = useValidation(({ status }) => status?.live);
  return Array.from({ length: shown[1] - shown[0] + 1 }, (_, offset) => {
    const residue = shown[0] + offset;
    const isDragged = !!dragged && residue >= Math.min(...dragged) && residue <= Math.max(...dragged);
    return (
      <Cell
        key={residue}
        prepared={prepared}
        residue={residue}
        selected={selected[residue] === 1 || isDragged}
        mobile={mobile[residue] === 1}
        cursor={residue === cursor}
        row={live || !mobile[residue] ? rows?.[residue] : undefined}
        code={secondary[residue]}
        nextCode={secondary[residue + 1]}
      />
    );
  });
}

/** Scrolls a span of residues into sight, if it is not there and will fit. */
function reveal(
  scroller: HTMLElement | null,
  structure: PreparedModel['structure'],
  first?: number,
  last = first,
): void {
  if (!scroller || first === undefined || last === undefined) return;
  const [start, end] = [first, last].map((residue) => cellLeft(structure, residue) - scroller.scrollLeft);
  const room = scroller.clientWidth - CELL;
  if (end - start < room && (start < 0 || end > room)) scroller.scrollLeft += (start + end - room) / 2;
}

function Strip({ model, prepared }: ModelProps): ReactNode {
  const { structure } = prepared;
  const { residues, chains } = structure;
  const scroller = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const [dragged, setDragged] = useState<Span>();
  const cursor = usePage((page) =>
    page.cursor?.model === model && page.cursor.residue < residues.count ? page.cursor.residue : undefined,
  );
  /** Where a range that is made with Shift starts. */
  const anchor = useRef<number>(undefined);

  const selection = usePage(({ selections }) => selections[model]);
  useEffect(() => {
    const residueOf = (atom: number | undefined): number | undefined =>
      atom === undefined ? undefined : structure.atoms.residue[atom];
    reveal(scroller.current, structure, residueOf(selection?.at(0)), residueOf(selection?.at(-1)));
  }, [selection, structure]);
  useEffect(() => reveal(scroller.current, structure, cursor), [cursor, structure]);

  const under = ({ clientX, currentTarget }: PointerEvent): number =>
    residueAt(structure, clientX - currentTarget.getBoundingClientRect().left);
  const visit = (residue: number, extending: boolean): void => {
    anchor.current = extending ? (anchor.current ?? cursor ?? residue) : undefined;
    if (anchor.current !== undefined) void selectResidues({ model, residue: anchor.current }, residue);
    goToResidue({ model, residue });
  };
  const press = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setDragged([under(event), under(event)]);
  };
  const drag = (event: PointerEvent): void => {
    if (!dragged) return;
    setDragged([dragged[0], under(event)]);
    const beyond = event.clientX - (scroller.current?.getBoundingClientRect().left ?? 0);
    scroller.current?.scrollBy(beyond < CELL ? -CELL : beyond > scroller.current.clientWidth - 2 * CELL ? CELL : 0, 0);
  };
  const release = (event: PointerEvent): void => {
    setDragged(undefined);
    if (!dragged) return;
    const [from, to] = [dragged[0], under(event)];
    const adding = event.ctrlKey || event.metaKey;
    if (from === to && !adding) return visit(to, event.shiftKey);
    void selectResidues({ model, residue: from }, to, adding);
    if (!adding) goToResidue({ model, residue: Math.round((from + to) / 2) });
  };
  const key = (event: KeyboardEvent): void => {
    const at = cursor ?? 0;
    const wanted = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      PageUp: at - 10,
      PageDown: at + 10,
      Home: 0,
      End: Infinity,
    }[event.key];
    if (event.key === 'Enter') void selectResidues({ model, residue: at });
    if (wanted === undefined) return;
    event.preventDefault();
    visit(Math.max(0, Math.min(residues.count - 1, wanted)), event.shiftKey);
  };

  const chainIds = useMemo(
    () => [...new Set(chains.id)].map((id) => ({ value: id, text: id ? `Chain ${id}` : 'No chain id' })),
    [chains],
  );
  const shown: Span = [
    residueAt(structure, scrolled - SCROLL_STEP),
    residueAt(structure, scrolled + Math.max(screen.width, innerWidth) + SCROLL_STEP),
  ];
  return (
    <div className="sequence">
      {chainIds.length > 1 && (
        <Select
          label="Go to a chain"
          value={chains.id[residues.chain[cursor ?? 0]]}
          options={chainIds}
          onChange={(id) => visit(chains.firstResidue[chains.id.indexOf(id)], false)}
        />
      )}
      <div
        ref={scroller}
        className="sequence-scroller"
        role="slider"
        tabIndex={0}
        aria-label="Sequence"
        aria-valuemin={1}
        aria-valuemax={residues.count}
        aria-valuenow={(cursor ?? 0) + 1}
        aria-valuetext={residueLabel(structure, cursor ?? 0)}
        onScroll={({ currentTarget }) => setScrolled(SCROLL_STEP * Math.round(currentTarget.scrollLeft / SCROLL_STEP))}
        onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy(deltaY, 0)}
        onKeyDown={key}
      >
        <div
          className="sequence-cells"
          style={{ width: cellLeft(structure, residues.count - 1) + 2 * CELL }}
          onPointerDown={press}
          onPointerMove={drag}
          onPointerUp={release}
          onPointerCancel={() => setDragged(undefined)}
        >
          <Cells model={model} prepared={prepared} shown={shown} dragged={dragged} cursor={cursor} />
        </div>
      </div>
    </div>
  );
}

export function SequenceStrip(): ReactNode {
  const model = usePage(({ document }) => document.activeModel);
  const prepared = usePage(activePrepared);
  return model !== undefined && prepared && <Strip key={model} model={model} prepared={prepared} />;
}
