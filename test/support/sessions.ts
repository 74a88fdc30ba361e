// A small document that uses every part of a session, and what a workbench holds, read without the session's code.
import { readFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { nodeEngines } from '../../src/cli/node-host';
import { readModel } from '../../src/formats/models/read-model';
import { unfilteredMap } from '../../src/workbench/map-versions';
import { modelFactors, reflectionCif } from './crystal';
import { mapFixture } from './map-files';
import { peptide, testWorkbench } from './workbench';

export const VERSION_1 = readFileSync('test/fixtures/sessions/version-1.pliant');
export const ROOT = 'pliant-session.json';

export const engines = nodeEngines(1);

export const VIEW = {
  camera: { centre: [28, 30, 12], reach: 14, rotation: [0, 0.6, 0, 0.8], slabFactor: 1.5 },
  hydrogens: 'all',
  restraints: 'violated',
  mates: false,
  componentArrows: false,
};

const MODEL = `CRYST1   36.000   38.000   44.000  90.00  90.00  90.00 P 1           1\n${peptide(12)}`.replace(
  'END',
  `TER
HETATM  901  C1  ZZA A 101      20.000  20.000  20.000  1.00 20.00           C
HETATM  902  C2  ZZA A 101      21.520  20.000  20.000  1.00 20.00           C
HETATM  903  O   ZZA A 101      22.000  21.150  20.000  1.00 20.00           O
HETATM  904 ZN    ZN A 102      22.700  23.100  20.000  1.00 20.00          ZN
HETATM  905  O  AHOH A 103      24.700  23.700  20.000  0.60 20.00           O
HETATM  906  O  BHOH A 103      24.700  23.500  20.700  0.40 20.00           O
${'REMARK 999 THIS MAKES THE FILE LONG ENOUGH TO BE STORED IN A PART OF ITS OWN\n'.repeat(40)}END`,
);

const DICTIONARY = `data_comp_ZZA
loop_ _chem_comp_atom.comp_id _chem_comp_atom.atom_id _chem_comp_atom.type_symbol
_chem_comp_atom.x _chem_comp_atom.y _chem_comp_atom.z
ZZA C1 C 0 0 0 ZZA C2 C 1.5 0 0 ZZA O O 2.2 1 0
loop_ _chem_comp_bond.comp_id _chem_comp_bond.atom_id_1 _chem_comp_bond.atom_id_2 _chem_comp_bond.type _chem_comp_bond.value_dist
ZZA C1 C2 single 1.490 ZZA C2 O double 1.210
loop_ _chem_comp_angle.comp_id _chem_comp_angle.atom_id_1 _chem_comp_angle.atom_id_2 _chem_comp_angle.atom_id_3 _chem_comp_angle.value_angle
ZZA C1 C2 O 124.5
`.replaceAll(' _', '\n_');

const FORCE_FIELD = `<ForceField>
<AtomTypes><Type name="zn" class="m" element="Zn" mass="65.4"/></AtomTypes>
<Residues><Residue name="ZN"><Atom name="ZN" type="zn" charge="1.5"/></Residue></Residues>
<HarmonicBondForce><Bond class1="m" class2="m" length="0.3" k="1000"/></HarmonicBondForce>
<PeriodicTorsionForce ordering="amber"><Improper class1="m" class2="m" class3="m" class4="m" periodicity1="2" phase1="0" k1="1"/></PeriodicTorsionForce>
<CMAPTorsionForce><Map>0 1 2 3 4 5 6 7 8</Map><Torsion map="0" class1="m" class2="m" class3="m" class4="m" class5="m"/></CMAPTorsionForce>
<NonbondedForce coulomb14scale="0.833333" lj14scale="0.5"><UseAttributeFromResidue name="charge"/><Atom class="m" sigma="0.2" epsilon="0.05"/></NonbondedForce>
</ForceField>`;

const named = (residue, name) => ['A', residue, '', name];
const RESTRAINTS = {
  format: 'pliant-restraints',
  version: 1,
  restraints: [
    {
      kind: 'torsionProfile',
      atoms: [named(2, 'C'), ...['N', 'CA', 'C', 'N', 'CA', 'C'].map((name) => named(3, name)), named(4, 'N')],
      shape: { energies: [0, 1, 2].map((row) => [row, 5, 1]) },
    },
    {
      kind: 'mixture',
      atoms: [named(2, 'CA'), named(7, 'CA')],
      shape: { components: [{ weight: 1, means: [16], precision: [[4]] }] },
    },
    {
      kind: 'grid',
      atoms: [named(8, 'CA')],
      shape: {
        origin: [20, 20, 10],
        spacing: [20, 20, 20],
        size: [2, 2, 2],
        energies: [0, 1, 2, 3, 4, 5, 6, 7],
        weights: [1],
      },
    },
  ],
};

const COMMANDS = `open zza.cif; open zn.xml; open model.pdb; open data.cif; crystal use radiation electron; crystal live false
  molmap #1 6 voxelSize 3; map resolution #4 estimate; map filter #4 sharpen 20 lowPass 7 highPass 40
  volume #4 weight 0.5 style surface extent selection sigma 2; map crop #4 #1:2-5; map holdout #3
  open coarse.ccp4; volume #6 weight 0; hide #6
  set temperature 55; set seed 7; set timeStep 1.5; set rigidWater false; set backend cpu; set mobileShell 0
  set minimizeIterations 40
  symmetry crystal; sim checkpoint "as found"
  residue :103 altLoc B; residue :11 variant LYN; residue :12 ignore true; trim :6; unbond :9@C :10@N; mutate :8 A
  restrain distance :1@CA :3@CA 6.5 set mine; restrain pin :2@CA; restrain torsion phi :3; restrain adaptive :2@CA :5@CA
  restrain torsion psi :3 form adaptive; restrain torsion psi :4 form range; restrain range :2@CB :4@CB 3 9
  restrain range :3@CB :5@CB 3 9 asymptote 10; restrain profile :1@CB :3@CB 3 9 4,0,2; restrain coupling :4@N :4@CA 5
  open shapes.json; restrain group kind distanceRange; restrain collection some 50% kind distanceRange; restrain off kind pin
  fix :7@CA; weight :3 0.25 map #5; cisflip :4; sim stop
  component add :1-5 name head; component add :7-9 name tail; component link
  sim checkpoint edited; select :2-3; validate map #5; validate marks clashes false; color correlation; passthrough :5; sim steps 2
  open long-names.cif; symmetry C2 centre 20,0,0 model #7; hide #7; color bfactor model #7; select #1:2-3`;

/** `model.pdb` and `data.cif` are a small crystal. */
export async function smallFiles() {
  const { structure } = await readModel(new TextEncoder().encode(MODEL), 'model.pdb');
  const factors = await modelFactors(structure, 9);
  const rows = factors.map(({ index, value }, k) => [...index, Math.hypot(...value).toFixed(2), 1, k % 10 ? 'o' : 'f']);
  return {
    'model.pdb': MODEL,
    'zza.cif': DICTIONARY,
    'zn.xml': FORCE_FIELD,
    'data.cif': reflectionCif(structure.crystal, ['F_meas_au', 'F_meas_sigma_au', 'status'], rows),
    'coarse.ccp4': mapFixture('coarse-asu.ccp4'),
    'shapes.json': JSON.stringify(RESTRAINTS),
    'long-names.cif': readFileSync('test/fixtures/models/long-names.cif'),
  };
}

/** Pass-through leaves a simulation running in it. */
export async function furnished() {
  const bench = testWorkbench(await smallFiles(), { engines, view: async () => VIEW });
  for (const command of COMMANDS.split(/[;\n]/)) await bench.run(command);
  bench.workbench.document.model(1).hints = [{ atoms: '/A:4', text: 'Look here' }];
  return bench;
}

export async function reopened(bytes, options?) {
  const bench = testWorkbench({ 'in.pliant': bytes }, { engines, ...options });
  await bench.run('open in.pliant');
  return bench;
}

/** Every field of the document's own objects, so that one which a session drops shows as a difference. */
export function held({ document, followers }) {
  const { validation, session } = followers;
  const state = ({ prepared, restraints, ...rest }) => ({
    ...rest,
    prepared: { ...prepared, structure: { ...prepared.structure, positions: undefined } },
    restraints: {
      ...restraints,
      atomWeights: document.maps.map(({ opened }) => restraints.atomWeights.get(opened)),
    },
  });
  const passing = { history: 0, emit: 0, preferred: 0, symmetries: 0 };
  return {
    ...document,
    ...passing,
    models: document.models.map((model) => ({
      ...model,
      ...{ latest: 0, saved: 0 },
      content: state({ ...model.content, positions: model.structure.positions }),
      checkpoints: model.checkpoints.map(({ name, snapshot }) => [name, state(snapshot)]),
      opened: state(validation.opened(model)),
      symmetry: [document.symmetries.choice(model), document.symmetryOf(model)],
      trace: validation.traceOf(model),
      colouring: session.colourings.get(model.id),
    })),
    maps: document.maps.map((open) => ({ ...open, unfiltered: unfilteredMap(open) })),
    phased: document.diffraction?.maps.map((map) => document.maps.find(({ opened }) => opened === map)?.id),
    active: document.activeModel?.id,
    validation: [validation.options, validation.chosenMap?.id],
  };
}

/** The first paths at which two values differ, to the bit. A missing field is the same as an undefined one. */
export function differences(a, b, path = '', found = []) {
  if (Object.is(a, b) || found.length >= 10) return found;
  if (!(a && b && typeof a === 'object' && a.constructor === b.constructor)) found.push(`${path}: ${a} ≠ ${b}`);
  else if (a instanceof Map) differences([...a], [...b], path, found);
  else if (ArrayBuffer.isView(a)) {
    if (a.length !== b.length || a.some((value, k) => !Object.is(value, b[k]))) found.push(path);
  } else {
    for (const key of new Set([...Object.keys(a), ...Object.keys(b)]))
      differences(a[key], b[key], `${path}.${key}`, found);
  }
  return found;
}

/** A session file after `change` has been at its root and entries, packed by another program. */
export function altered(bytes, change) {
  const entries = unzipSync(bytes);
  const root = JSON.parse(Buffer.from(entries[ROOT]).toString());
  change(root, entries);
  return zipSync({ ...entries, [ROOT]: Buffer.from(JSON.stringify(root)) }, { level: 0 });
}
