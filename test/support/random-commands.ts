// Commands drawn at random, and a small model that is awkward for them.
import { pointAt } from '../../src/math/vec3';
import { peptide } from './workbench';

/** Five residues and a water, with alternate locations at residue 1, and residue 5 numbered 4A. */
export const AWKWARD_PEPTIDE = `SEQRES   1 A    6  MET GLN ILE PHE VAL LYS\n${peptide(5)}`
  .replace(/^(.{13}CE ) (MET.{10})(.{8})(.{16}).{6}(.*)$/m, (_, a, b, x, c, d) =>
    [`${a}A${b}${x}${c}  0.60${d}`, `${a}B${b}${(+x + 0.5).toFixed(3).padStart(8)}${c}  0.40${d}`].join('\n'),
  )
  .replaceAll('VAL A   5 ', 'VAL A   4A')
  .replace('END', 'TER\nHETATM  999  O   HOH A   5      20.000  30.000  10.000  1.00 20.00           O\nEND');

export function randomLine(random, { structure, content }) {
  const pick = (choices) => choices[Math.floor(random.uniform() * choices.length)];
  const { atoms, residues } = structure;
  const specOf = (residue) => `:${residues.number[residue]}${residues.insertionCode[residue]}`;
  const residue = () => specOf(pick([...residues.name.keys()]));
  const atom = (each = pick([...atoms.name.keys()])) => `${specOf(atoms.residue[each])}@${atoms.name[each]}`;
  const point = () => pointAt(structure.positions, 0).map((value) => (value + 6 * random.normal()).toFixed(1));
  const either = () => pick([true, false]);
  const peptideBond = () => {
    const [all, row] = [content.restraints.peptides.atoms, pick([...content.restraints.peptides.target.keys()])];
    return row === undefined ? 'all' : `${atom(all[4 * row + 1])} ${atom(all[4 * row + 2])}`;
  };
  // prettier-ignore
  return pick(pick([
    [`sim start ${residue()}`, 'sim steps 20', 'sim steps 20', 'sim stop', 'sim stop start', `tug ${residue()} by 2,1,0`, 'tug release',
      'sim minimize evaluations 10', 'sim stop checkpoint'],
    ['undo', 'undo', 'redo', 'sim checkpoint', 'sim revert', 'save out.cif', 'save out.pdb', 'save out.json', 'open out.json',
      'sim revert input', 'save out.pliant', 'open out.pliant'],
    [`residue ${residue()} ignore ${either()}`, `set paddingResidues ${pick([0, 3])}`, `residue :1 altLoc ${pick(['A', 'B'])}`,
      `fix ${atom()}`, 'free', `passthrough ${residue()}`, 'passthrough end', `weight ${residue()} ${pick([0, 3])}`,
      `set temperature ${pick([20, 300])}`, `set coarse ${random.uniform() < 0.2}`],
    [`restrain pin ${atom()} by 1,0,0`, `restrain distance ${atom()} ${atom()}`, `restrain range ${atom()} ${atom()} 3 9`,
      `restrain torsion ${pick(['phi', 'psi', 'chi1'])} ${residue()}`, `restrain adaptive ${atom()} ${atom()} 6`,
      `restrain coupling ${atom()} ${atom()} 5`, `restrain profile ${atom()} ${atom()} 3 9 4,0,2`, 'restrain self', 'restrain strand protein'],
    [`restrain off ${residue()}`, 'restrain on', `restrain release ${residue()}`, 'restrain adjust stronger 0.5', 'restrain list',
      'restrain group kind distanceRange', 'restrain collection some 50% kind distance', 'restrain ungroup'],
    [`pepflip ${residue()}`, `cisflip ${residue()}`, `sideflip ${residue()}`, `chiralflip ${residue()}@CA`,
      `rotamer ${residue()} best restrain ${either()}`, 'shift :2-4 1'],
    [`mutate ${residue()} ${pick([...'GPCWHS'])}`, `mutate ${residue()} C`, `add residue ${residue()}`, `add water ${point()}`,
      `add ligand ${pick(['ZN', 'GOL'])} ${point()} fit false`, `altloc :1 ${pick(['A', 'B'])}`],
    [`delete ${residue()}`, `delete ${atom()}`, `trim ${residue()}`, `keep ${residue()}`, `disulfide ${residue()}`,
      `unbond ${peptideBond()}`, `bond ${atom()} ${atom()}`],
  ]));
}
