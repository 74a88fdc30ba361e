// What the marks in the view mean, with a switch for each kind.
import type { ReactNode } from 'react';
import { FINDING_NAMES } from '../../validation/findings';
import type { Grade } from '../../validation/geometry-scores';
import { MARK_KINDS, type MarkKind } from '../../workbench/events/validation';
import { Row, Switch } from '../controls/fields';
import { execute } from '../session';
import { Glyph, SHAPES, type GlyphShape } from './glyph';
import { useValidation } from './store';

type Entry = readonly [shape: GlyphShape, grade: Grade, meaning: string];

// prettier-ignore
const LEGEND: Readonly<Record<MarkKind, { readonly label: string; readonly entries: readonly Entry[] }>> = {
  backbone: { label: 'Ramachandran, on Cα',
    entries: [['ball', 'favored', 'Favoured'], ['triangle', 'allowed', 'Allowed'], ['diamond', 'outlier', 'Outlier']] },
  rotamers: { label: 'Rotamers, on Cβ', entries: [['ring', 'allowed', 'Allowed'], ['double ring', 'outlier', 'Outlier']] },
  peptides: { label: 'Peptide bonds',
    entries: [['rimless plane', 'favored', 'Cis proline'], ['plane', 'outlier', 'Other cis, or twisted']] },
  clashes: { label: 'Clashes', entries: [['spikes', 'outlier', 'Larger for a deeper overlap']] },
  strain: { label: 'Strain', entries: [['cross', 'outlier', 'Bond, angle, Cβ or chirality']] },
};

const DENSITY = (['fit', 'peak', 'unmodelled'] as const).map((kind): Entry => [
  SHAPES[kind],
  'outlier',
  FINDING_NAMES[kind],
]);

function Key({ entries }: { entries: readonly Entry[] }): ReactNode {
  return (
    <p className="note mark-key">
      {entries.map(([shape, grade, meaning]) => (
        <span key={meaning}>
          <Glyph shape={shape} grade={grade} />
          {meaning}
        </span>
      ))}
    </p>
  );
}

export function Legend(): ReactNode {
  const status = useValidation((state) => state.status);
  if (!status) return null;
  return (
    <>
      <Row
        label="Score while simulating"
        help="Scores the moving residues a few times a second. Off, their marks are hidden."
      >
        <Switch
          label="Score while simulating"
          value={status.live}
          onChange={(live) => execute('validate live', { live })}
        />
      </Row>
      {MARK_KINDS.map((kind) => (
        <div key={kind}>
          <Row label={LEGEND[kind].label}>
            <Switch
              label={LEGEND[kind].label}
              value={status.marks[kind]}
              onChange={(value) => execute('validate marks', { [kind]: value })}
            />
          </Row>
          <Key entries={LEGEND[kind].entries} />
        </div>
      ))}
      <div>
        <p className="row">Density, in the list and the sequence</p>
        <Key entries={DENSITY} />
      </div>
      <p className="note">
        Under each letter of the sequence, the bar is the residue's fit: taller is worse, and pink is poor. A flag over
        it shows its worst outlier, and the band shows helices and strands.
      </p>
    </>
  );
}
