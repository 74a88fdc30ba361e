// Docking's results in words.
import { spansLabel } from '../../model/labels';
import type { Structure } from '../../model/structure';
import type { Docking, HandCheck } from './dock';
import type { Bent } from './domains';
import type { RigidFit } from './rigid-fit';

const VERDICTS = {
  clear: 'stands out clearly',
  likely: 'is probably right, but look at the next',
  unclear: 'does not stand out, and may be wrong',
};

export function describeStanding({ poses, verdict, copies, rival }: Docking): string {
  const others = copies > 1 ? ` It fits about as well in at least ${copies} places.` : '';
  return `The best pose ${VERDICTS[verdict]}: it scores ${poses[0].score.toFixed(2)}, and its rival ${rival.toFixed(2)}.${others}`;
}

export function describeDomains(structure: Structure, { domains }: Docking): string | undefined {
  const [first, second] = domains?.map(({ residues }) => spansLabel(structure, residues)) ?? [];
  return domains && `The model is hinged: the best pose fits ${first}, and another fits ${second}.`;
}

export function describeDocking(structure: Structure, docking: Docking): string[] {
  const rows = docking.poses.map(({ score, correlation, moved }, rank) =>
    [
      String(rank + 1).padStart(4),
      score.toFixed(3).padStart(6),
      correlation.toFixed(3).padStart(12),
      `${moved.toFixed(1)} Å`.padStart(9),
    ].join(' '),
  );
  const hinged = describeDomains(structure, docking);
  return [
    'Pose  Score  Correlation     Moved',
    ...rows,
    `Correlations are at ${docking.resolution.toFixed(1)} Å.${docking.plddt ? ' Parts of low pLDDT counted less in the score.' : ''}`,
    describeStanding(docking),
    ...(hinged ? [hinged] : []),
  ];
}

export const describeBend = ({ correlation, resolution }: Bent): string =>
  `Bent at its hinge, the model has a correlation of ${correlation.toFixed(3)} at ${resolution.toFixed(1)} Å.`;

const HANDS = {
  right: 'The map has the right hand',
  mirrored: 'The map has the wrong hand',
  unclear: 'The hand cannot be told from this model',
};

export function describeHand({ hand, given, mirrored }: HandCheck): string {
  const [own, other] = [given, mirrored].map(({ poses }) => poses[0].score.toFixed(2));
  return `${HANDS[hand]}: the best score is ${own} as it is, and ${other} in its mirror image.`;
}

/** `names` are those of the groups, if there are several. */
export function describeRigidFit({ groups, before, after, resolution }: RigidFit, names?: readonly string[]): string[] {
  return [
    ...groups.map(({ moved, degrees, found }, k) => {
      const what = found
        ? `moved ${moved.toFixed(2)} Å RMSD, and turned ${degrees.toFixed(1)}°`
        : 'has no density near it';
      return `${names?.[k] ?? 'It'} ${what}.`;
    }),
    `The correlation at ${resolution.toFixed(1)} Å went from ${before.toFixed(3)} to ${after.toFixed(3)}.`,
  ];
}
