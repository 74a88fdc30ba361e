// Reads force fields in OpenMM's XML format.
import { fileError, UserError } from '../../base/errors';
import { elementFromSymbol } from '../../model/elements';
import { decodeText } from '../text';
import {
  IMPROPER_ORDERINGS,
  type ForceFieldFile,
  type RuleEntries,
  type RuleEntry,
  type TemplateEntry,
} from './force-field-file';
import { parseXml, type XmlElement } from './xml';

/** The largest force field in use, CHARMM36 with all its patches, is about 15 MB. */
const MAX_BYTES = 64 * 2 ** 20;
const MIN_CMAP_SIZE = 3;

const FORCES = [
  'HarmonicBondForce',
  'HarmonicAngleForce',
  'PeriodicTorsionForce',
  'CMAPTorsionForce',
  'NonbondedForce',
];
const SOLVENT_UNUSED = "Its implicit solvent is not used: the simulation's own setting applies.";
const SCRIPT_UNUSED = 'Its script is not run, so whatever that would change is left as the tables give it.';
const UNUSED_SECTIONS = new Map([
  ['Script', SCRIPT_UNUSED],
  ['InitializationScript', SCRIPT_UNUSED],
  ['GBSAOBCForce', SOLVENT_UNUSED],
  ['CustomGBForce', SOLVENT_UNUSED],
  ['Patches', 'Its patches are not applied.'],
]);

function childrenNamed(parents: readonly XmlElement[], tag: string): XmlElement[] {
  return parents.flatMap((parent) => parent.children.filter((child) => child.tag === tag));
}

function textOf(element: XmlElement, attribute: string): string {
  const value = element.attributes[attribute];
  if (value === undefined) throw new UserError(`a ${element.tag} element has no ${attribute}.`);
  return value;
}

function toNumber(text: string, meaning: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new UserError(`${meaning} '${text.slice(0, 40)}' is not a number.`);
}

function numbersOf(element: XmlElement, ...attributes: string[]): number[] {
  return attributes.map((name) => toNumber(textOf(element, name), `in a ${element.tag} element, the ${name}`));
}

function readTemplate(residue: XmlElement): TemplateEntry {
  const name = textOf(residue, 'name');
  const atoms = childrenNamed([residue], 'Atom').map((atom) => ({
    name: textOf(atom, 'name'),
    type: textOf(atom, 'type'),
    ...(atom.attributes.charge !== undefined && { charge: numbersOf(atom, 'charge')[0] }),
  }));
  const indexOf = new Map(atoms.map((atom, index) => [atom.name, index]));
  if (indexOf.size < atoms.length) throw new UserError(`residue ${name} has two atoms of one name.`);
  const atomOf = (bond: XmlElement, byName: string, byIndex: string): number => {
    const atomName = bond.attributes[byName];
    const index = atomName === undefined ? numbersOf(bond, byIndex)[0] : (indexOf.get(atomName) ?? -1);
    if (index in atoms) return index;
    throw new UserError(`residue ${name} has a bond to atom ${atomName ?? index}, which it does not list.`);
  };
  const bonds = childrenNamed([residue], 'Bond').flatMap((bond) => [
    atomOf(bond, 'atomName1', 'from'),
    atomOf(bond, 'atomName2', 'to'),
  ]);
  const external = childrenNamed([residue], 'ExternalBond').map((bond) => atomOf(bond, 'atomName', 'from'));
  return { name, atoms, bonds, external };
}

function selectorsOf(rule: XmlElement, count: number): string[] {
  return Array.from({ length: count }, (_, position) => {
    const suffix = count === 1 ? '' : position + 1;
    const className = rule.attributes[`class${suffix}`];
    const name = className ?? textOf(rule, `type${suffix}`);
    return name && (className === undefined ? '=' : '.') + name;
  });
}

function cosinesOf(rule: XmlElement): number[] {
  const values: number[] = [];
  for (let n = 1; rule.attributes[`phase${n}`] !== undefined; n++) {
    const [periodicity, phase, barrier] = numbersOf(rule, `periodicity${n}`, `phase${n}`, `k${n}`);
    if (!Number.isInteger(periodicity) || periodicity < 0) {
      throw new UserError(`the periodicity ${periodicity} is not a whole number.`);
    }
    if (barrier !== 0) values.push(periodicity, phase, barrier);
  }
  return values;
}

function impropersOf(section: XmlElement): RuleEntry[] {
  const stated = section.attributes.ordering ?? 'default';
  const ordering = IMPROPER_ORDERINGS.find((known) => known === stated);
  if (!ordering) throw new UserError(`the improper ordering '${stated}' is not known.`);
  return childrenNamed([section], 'Improper').map((rule) => ({
    selectors: selectorsOf(rule, 4),
    values: cosinesOf(rule),
    ordering,
  }));
}

function readGrid(map: XmlElement): number[] {
  const words = map.text.trim().split(/\s+/);
  const size = Math.sqrt(words.length);
  if (!Number.isInteger(size) || size < MIN_CMAP_SIZE) {
    throw new UserError(`a CMAP has ${words.length} values, which do not make a square grid.`);
  }
  return words.map((word) => toNumber(word, 'the CMAP value'));
}

function readRules(root: XmlElement, gridCount: number): RuleEntries {
  const read = (section: string, tag: string, count: number, values: (rule: XmlElement) => number[]): RuleEntry[] =>
    childrenNamed(childrenNamed([root], section), tag).map((rule) => ({
      selectors: selectorsOf(rule, count),
      values: values(rule),
    }));
  return {
    bond: read('HarmonicBondForce', 'Bond', 2, (rule) => numbersOf(rule, 'length', 'k')),
    angle: read('HarmonicAngleForce', 'Angle', 3, (rule) => numbersOf(rule, 'angle', 'k')),
    proper: read('PeriodicTorsionForce', 'Proper', 4, cosinesOf),
    improper: childrenNamed([root], 'PeriodicTorsionForce').flatMap(impropersOf),
    cmap: read('CMAPTorsionForce', 'Torsion', 5, (rule) => {
      const [map] = numbersOf(rule, 'map');
      if (Number.isInteger(map) && map >= 0 && map < gridCount) return [map];
      throw new UserError(`a torsion uses CMAP ${map}, which the file does not have.`);
    }),
    nonbonded: read('NonbondedForce', 'Atom', 1, (rule) => {
      const values = numbersOf(rule, 'sigma', 'epsilon', ...('charge' in rule.attributes ? ['charge'] : []));
      if (values[1] < 0) throw new UserError(`the Lennard-Jones depth ${values[1]} is negative.`);
      return values;
    }),
  };
}

/** Leaving a force out would give wrong energies with no sign of it, so such a file is refused. */
function warningsOf(root: XmlElement): string[] {
  const warnings = root.children.flatMap(({ tag, attributes }) => {
    if (tag === 'Include') return `It includes ${attributes.file ?? 'another file'}, which must be opened too.`;
    if (UNUSED_SECTIONS.has(tag) || FORCES.includes(tag) || !tag.endsWith('Force')) {
      return UNUSED_SECTIONS.get(tag) ?? [];
    }
    throw new UserError(`it uses ${tag}, which Pliant cannot evaluate. Supported are ${FORCES.join(', ')}.`);
  });
  return [...new Set(warnings)];
}

function readRoot(root: XmlElement, fileName: string): ForceFieldFile {
  const warnings = warningsOf(root);
  const types = childrenNamed(childrenNamed([root], 'AtomTypes'), 'Type').map((type) => ({
    name: textOf(type, 'name'),
    className: textOf(type, 'class'),
    element: elementFromSymbol(type.attributes.element ?? ''),
  }));
  const templates = childrenNamed(childrenNamed([root], 'Residues'), 'Residue').map(readTemplate);
  const cmapGrids = childrenNamed(childrenNamed([root], 'CMAPTorsionForce'), 'Map').map(readGrid);
  const rules = readRules(root, cmapGrids.length);
  if ([types, templates, ...(Object.values(rules) as RuleEntry[][])].every((entries) => entries.length === 0)) {
    throw new UserError(['it has no atom types, residues or parameters.', ...warnings].join(' '));
  }
  const nonbonded = childrenNamed([root], 'NonbondedForce').at(0);
  const scales = nonbonded && numbersOf(nonbonded, 'coulomb14scale', 'lj14scale');
  const pairScale = scales && { coulomb: scales[0], lennardJones: scales[1] };
  return { fileName, types, templates, rules, cmapGrids, pairScale, warnings };
}

/** A Script element is never run, and an Include is never followed: each gives a warning. */
export function readForceField(bytes: Uint8Array, fileName: string): ForceFieldFile {
  if (bytes.length > MAX_BYTES) throw fileError(fileName, `a force field may have at most ${MAX_BYTES / 2 ** 20} MB.`);
  const root = parseXml(decodeText(bytes), fileName).find((element) => element.tag === 'ForceField');
  if (!root) throw fileError(fileName, 'this is not an OpenMM force field: it has no ForceField element.');
  try {
    return readRoot(root, fileName);
  } catch (error) {
    throw error instanceof UserError ? fileError(fileName, error.message) : error;
  }
}
