// How a prepared model is stored, all but its positions. It is never prepared again, which could renumber its atoms.
import type {
  AtomParameters,
  MetalContact,
  PreparationNote,
  PreparedModel,
  ResidueAssumption,
} from '../../../chemistry/prepared-model';
import type { TermTable } from '../../../engine/terms';
import type { ModelSource } from '../../../formats/models/model-file';
import type { Block, Table } from '../../../formats/models/tables';
import type { Atoms, Chains, Link, Residues, Structure, StructureSource } from '../../../model/structure';
import { demand } from '../parts';
import * as s from '../shapes';
import { forceFields } from './chemistry';
import { cell } from './space';

function table<Columns extends { readonly count: number }>(
  fields: s.Fields<Columns>,
  starts?: keyof Columns,
): s.Shape<Columns> {
  const check = ({ count, ...rest }: Columns): void => {
    const columns = Object.entries(rest).filter(([name]) => name !== starts);
    s.demandLengths(Object.fromEntries(columns) as Record<string, ArrayLike<unknown>>, count);
  };
  return s.part(s.checked(s.struct(fields), check));
}

const atoms = table<Atoms>({
  count: s.integer,
  name: s.texts,
  element: s.uint8s,
  altLoc: s.texts,
  occupancy: s.float64s,
  bFactor: s.float64s,
  formalCharge: s.int8s,
  residue: s.uint32s,
  sourceRow: s.int32s,
  added: s.uint8s,
});

const residues = table<Residues>(
  {
    count: s.integer,
    name: s.texts,
    number: s.int32s,
    insertionCode: s.texts,
    hetero: s.uint8s,
    chain: s.uint32s,
    firstAtom: s.uint32s,
  },
  'firstAtom',
);

const chains = table<Chains>({ count: s.integer, id: s.texts, firstResidue: s.uint32s }, 'firstResidue');

const cifTable = s.checked(
  s.struct<Table>({ name: s.text, items: s.list(s.text), columns: s.list(s.longText), rowCount: s.integer }),
  ({ items, columns }) => s.demandLengths({ columns }, items.length),
);

const modelSource: s.Shape<ModelSource> = s.either(
  s.having('text'),
  s.struct<Extract<ModelSource, { format: 'pdb' }>>({ format: s.oneOf('pdb'), fileName: s.text, text: s.longText }),
  s.struct<Extract<ModelSource, { format: 'mmcif' }>>({
    format: s.oneOf('mmcif'),
    fileName: s.text,
    blocks: s.list(s.struct<Block>({ name: s.text, tables: s.list(cifTable) })),
  }),
);

const source = s.converted<StructureSource, ModelSource>(
  s.part(modelSource),
  (value) => value as ModelSource,
  (stored) => stored,
);

type Unplaced = Omit<Structure, 'positions'>;

function demandOwners(name: string, owners: Uint32Array, starts: Uint32Array): void {
  const agrees = owners.every((owner, k) => starts[owner] <= k && k < starts[owner + 1]);
  demand(agrees, `has an index out of place in ${name}`);
}

function withRoomForPositions(structure: Unplaced): Structure {
  const { atoms, residues, chains, links } = structure;
  s.demandRuns('firstAtom', residues.firstAtom, residues.count, atoms.count);
  s.demandRuns('firstResidue', chains.firstResidue, chains.count, residues.count);
  demandOwners('residue', atoms.residue, residues.firstAtom);
  demandOwners('chain', residues.chain, chains.firstResidue);
  s.demandIndices({ links: links.flatMap((link) => link.atoms) }, atoms.count);
  return { ...structure, positions: new Float64Array(3 * atoms.count) };
}

const structure = s.converted<Structure, Unplaced>(
  s.struct<Unplaced>({
    atoms,
    residues,
    chains,
    links: s.list(s.struct<Link>({ kind: s.oneOf('covalent', 'disulfide', 'metal'), atoms: s.pair(s.integer) })),
    crystal: s.optional(s.struct({ cell, spaceGroup: s.text })),
    source: s.optional(source),
  }),
  (value) => value,
  withRoomForPositions,
);

function terms(arity: number, width: number): s.Shape<TermTable> {
  const shape = s.struct<TermTable>({ count: s.integer, particles: s.uint32s, parameters: s.float64s });
  return s.checked(shape, ({ count, particles, parameters }) => {
    s.demandLengths({ particles }, arity * count);
    s.demandLengths({ parameters }, width * count);
  });
}

const parameters = s.struct<AtomParameters>({
  forceFields,
  type: s.int32s,
  templateIndex: s.uint16s,
  charge: s.float64s,
  ownTerms: s.struct({ bond: terms(2, 2), angle: terms(3, 2), torsion: terms(4, 3) }),
});

const assumption = s.struct<ResidueAssumption>({
  source: s.oneOf('template', 'dictionary', 'perceived', 'ignored', 'unused'),
  template: s.text,
  origin: s.text,
  charge: s.number,
  variant: s.text,
  variants: s.list(s.struct({ name: s.text, description: s.text })),
});

function check(model: PreparedModel): void {
  const { bonds, simulated, residueKind, previousResidue, nextResidue, chiralCentres, newIndex, assumptions } = model;
  const { atoms, residues } = model.structure;
  const { type, templateIndex, charge, ownTerms } = model.parameters;
  s.demandLengths({ simulated, type, templateIndex, charge }, atoms.count);
  s.demandLengths({ residueKind, previousResidue, nextResidue, assumptions }, residues.count);
  s.demandRuns('bonds', bonds.first, atoms.count, bonds.neighbours.length);
  demand(chiralCentres.length % 4 === 0, 'needs four atoms for each chiral centre');
  const metalContacts = model.metalContacts.flatMap(({ metal, donor }) => [metal, donor]);
  s.demandIndices({ bonds: bonds.neighbours, chiralCentres, metalContacts }, atoms.count);
  for (const { particles } of Object.values(ownTerms)) s.demandIndices({ ownTerms: particles }, atoms.count);
  s.demandIndices({ newIndex }, atoms.count, -1);
  s.demandIndices({ previousResidue, nextResidue }, residues.count, -1);
  s.demandIndices({ notes: model.notes.flatMap((note) => note.residues) }, residues.count);
}

export const prepared = s.part(
  s.checked(
    s.struct<PreparedModel>({
      structure,
      bonds: s.struct({ first: s.uint32s, neighbours: s.uint32s }),
      simulated: s.uint8s,
      residueKind: s.list(s.oneOf('protein', 'nucleic', 'water', 'ion', 'ligand')),
      previousResidue: s.int32s,
      nextResidue: s.int32s,
      chiralCentres: s.uint32s,
      notes: s.list(
        s.struct<PreparationNote>({ level: s.oneOf('info', 'warning'), text: s.text, residues: s.list(s.integer) }),
      ),
      newIndex: s.int32s,
      assumptions: s.pooled(assumption),
      metalContacts: s.list(s.struct<MetalContact>({ metal: s.integer, donor: s.integer, target: s.number })),
      parameters,
    }),
    check,
  ),
);
