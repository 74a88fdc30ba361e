// A superposition in words, and as a table.
import { counted } from '../../base/words';
import { csvText } from '../../formats/csv';
import { residueLabel, spanLabel, spansLabel } from '../../model/labels';
import type { Structure } from '../../model/structure';
import { countedChanges, describeTest, FITTED_ATOMS, MEASURE_NAMES, MEASURES, type Series } from './measures';
import type { Superposition } from './superposition';

const LISTED = 8;

const fixed = (value: number, digits = 2): string => (Number.isFinite(value) ? value.toFixed(digits) : 'undefined');

function displacementLines(result: Superposition): string[] {
  const { bFactors: b, ellipsoids: u, alongShift, alongOtherShift = NaN, tests } = result;
  const together = b.correlation === undefined ? '' : `, correlation ${fixed(b.correlation)}`;
  return [
    `Mean B ${fixed(b.mean, 1)} against ${fixed(b.targetMean, 1)} Å², mean difference ${fixed(b.meanDifference, 1)} Å²${together}. Mean difference in occupancy ${fixed(b.meanOccupancyDifference)}.`,
    u &&
      `${counted(u.pairs, 'pair')} of ellipsoids: anisotropy ${fixed(u.anisotropy)} against ${fixed(u.targetAnisotropy)}, long axes aligned to ${fixed(u.axes)} (${fixed(u.chance)} for unrelated atoms${describeTest(tests?.axes)}), divergence ${fixed(u.divergence)} (${fixed(u.shapeDivergence)} at equal B${describeTest(tests?.shapeDivergence)}).`,
    alongShift === undefined
      ? undefined
      : `Long axes lie along the shifts to ${fixed(alongShift)} (${fixed(alongOtherShift)} for unrelated atoms${describeTest(tests?.alongShift)}).`,
  ].filter((line) => line !== undefined);
}

/** The first line says the most. */
export function describeSuperposition(structure: Structure, result: Superposition): string[] {
  const { kind, deviations, using, rmsdBefore, matched, groups = [], hinges = [], changes = [] } = result;
  const over = (set: typeof using): string =>
    `${fixed(deviations[set].rmsd)} Å over ${deviations[set].pairs.toLocaleString('en-US')} ${FITTED_ATOMS[set]}`;
  const others = (['ca', 'heavy'] as const).filter(
    (set) => deviations[set].pairs > 0 && deviations[set].pairs !== deviations[using].pairs,
  );
  const before = kind === 'compare' ? '' : `, from ${fixed(rmsdBefore)} Å`;
  const listed = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${title}: ${items.slice(0, LISTED).join('; ')}${items.length > LISTED ? '…' : '.'}`] : [];
  return [
    `${countedChanges(result)}RMSD ${over(using)}${before} (${matched}).`,
    ...others.map((set) => `RMSD ${over(set)}.`),
    ...groups.map(({ residues, rmsd }, k) => `Group ${k + 1}, ${spansLabel(structure, residues)}: ${fixed(rmsd)} Å.`),
    ...listed(
      'Hinges',
      hinges.map(({ first, last, angle }) => `${spanLabel(structure, first, last)} ${fixed(angle, 0)}°`),
    ),
    ...listed(
      'Most impact',
      changes
        .filter(({ impact }) => impact >= 0.5)
        .map(
          ({ residue, name, change, impact }) =>
            `${residueLabel(structure, residue)} ${name} ${fixed(change, 0)}° (${fixed(impact, 0)}%)`,
        ),
    ),
    ...(kind === 'compare' ? displacementLines(result) : []),
  ];
}

/** CSV, with a row for each residue that has any value. After a fit by torsions, each has its change and impact. */
export function residueTable(
  { residues, chains }: Structure,
  { series, changes = [] }: Pick<Superposition, 'series' | 'changes'>,
): string {
  const ofTorsion = (name: string, field: 'change' | 'impact'): Series[keyof Series] => {
    const values = new Float64Array(residues.count).fill(NaN);
    for (const change of changes) if (change.name === name) values[change.residue] = change[field];
    return values;
  };
  const columns = [
    ...MEASURE_NAMES.map(
      (name) => [MEASURES[name].unit ? `${name} (${MEASURES[name].unit})` : name, series[name]] as const,
    ),
    ...[...new Set(changes.map(({ name }) => name))]
      .sort()
      .flatMap((name) => [
        [`${name} change (°)`, ofTorsion(name, 'change')] as const,
        [`${name} impact (%)`, ofTorsion(name, 'impact')] as const,
      ]),
  ].flatMap(([title, values]) => (values ? [{ title, values }] : []));
  const data = residues.name.flatMap((name, residue) => {
    const cells = columns.map(({ values }) =>
      Number.isFinite(values[residue]) ? Number(values[residue].toFixed(3)) : '',
    );
    const address = [
      chains.id[residues.chain[residue]],
      residues.number[residue],
      residues.insertionCode[residue],
      name,
    ];
    return cells.some((cell) => cell !== '') ? [[...address, ...cells]] : [];
  });
  const fields = ['chain', 'number', 'insertion', 'residue', ...columns.map(({ title }) => title)];
  return csvText(fields, data);
}
