// How a user's dictionaries, force fields and choices of chemistry are stored.
import type { ChemistryChoices, ResidueChoice } from '../../../chemistry/choices';
import type { Dictionary, DictionaryAtom, DictionaryBond } from '../../../formats/chemistry/dictionary';
import type { ForceFieldFile, RuleEntry, TemplateEntry } from '../../../formats/chemistry/force-field-file';
import type { ChemistryFiles } from '../../../formats/read-file';
import { demand } from '../parts';
import * as s from '../shapes';
import { point } from './space';

const bond = s.converted<DictionaryBond, readonly number[]>(
  s.list(s.number),
  (values) => values.filter((value) => value !== undefined),
  (values) => (demand([3, 4].includes(values.length), 'must have 3 or 4 items'), values as DictionaryBond),
);

const dictionary = s.checked(
  s.struct<Dictionary>({
    id: s.text,
    origin: s.text,
    atoms: s.list(
      s.struct<DictionaryAtom>({
        name: s.text,
        element: s.integer,
        hydrogens: s.list(s.text),
        position: s.optional(point),
      }),
    ),
    bonds: s.list(bond),
    angles: s.list(s.quadruple(s.number)),
  }),
  ({ atoms, bonds, angles }) =>
    s.demandIndices(
      { bonds: bonds.flatMap(([a, b]) => [a, b]), angles: angles.flatMap(([a, b, c]) => [a, b, c]) },
      atoms.length,
    ),
);

const template = s.checked(
  s.struct<TemplateEntry>({
    name: s.text,
    atoms: s.list(
      s.struct<TemplateEntry['atoms'][number]>({ name: s.text, type: s.text, charge: s.optional(s.number) }),
    ),
    bonds: s.list(s.integer),
    external: s.list(s.integer),
  }),
  ({ atoms, bonds, external }) => s.demandIndices({ bonds, external }, atoms.length),
);

const rules = s.list(
  s.struct<RuleEntry>({
    selectors: s.list(s.text),
    values: s.list(s.number),
    ordering: s.optional(s.oneOf('default', 'amber', 'charmm', 'smirnoff')),
  }),
);

const forceField = s.struct<ForceFieldFile>({
  fileName: s.text,
  types: s.list(s.struct({ name: s.text, className: s.text, element: s.integer })),
  templates: s.list(template),
  rules: s.struct({ bond: rules, angle: rules, proper: rules, improper: rules, cmap: rules, nonbonded: rules }),
  cmapGrids: s.list(s.list(s.number)),
  pairScale: s.optional(s.struct({ coulomb: s.number, lennardJones: s.number })),
  warnings: s.list(s.text),
});

const dictionaries = s.part(s.list(dictionary));
export const forceFields = s.part(s.list(s.part(forceField)));

export const chemistryFiles = s.struct<ChemistryFiles>({ dictionaries, forceFields });

const residueChoice = s.struct<ResidueChoice>({
  variant: s.optional(s.text),
  altLoc: s.optional(s.text),
  ignore: s.optional(s.flag),
  truncated: s.optional(s.flag),
});

export const choices = s.part(
  s.struct<ChemistryChoices>({
    dictionaries: s.optional(dictionaries),
    forceFields: s.optional(forceFields),
    residues: s.optional(s.record(residueChoice)),
    brokenBonds: s.optional(s.list(s.pair(s.text))),
  }),
);
