// Small files that stand in for those which the manual's examples name.
import { readFileSync } from 'node:fs';
import { encodeModel } from '../../src/formats/write-file';
import { movedPdb, simulatedMap } from '../support/hairpin';
import { structureOf, withOccupancyAndB } from '../support/refinement';
import { peptide } from '../support/workbench';

const PHOSPHATE = { PG: [0, 0, 0], O1G: [1, 1, 1], O2G: [1, -1, -1], O3G: [-1, 1, -1], O3B: [-1, -1, 1] };

/** The last phosphate of an ATP, beside the atom of greatest x. */
function withLigand(pdb: string): string {
  const points = pdb.match(/(?<=^ATOM.{26}).{24}/gm).map((fields) => fields.match(/.{8}/g).map(Number));
  const tip = points.reduce((best, point) => (point[0] > best[0] ? point : best));
  const ligand = Object.entries(PHOSPHATE).map(([name, way]) => {
    const fields = way.map((step, axis) => (tip[axis] + 0.88 * step + (axis === 0 ? 4.5 : 0)).toFixed(3).padStart(8));
    return `HETATM 9000  ${name.padEnd(3)} ATP A 301    ${fields.join('')}  1.00 80.00           ${name[0]}\n`;
  });
  return `${pdb.replace(/^END.*\n?/m, '')}${ligand.join('')}END\n`;
}

/** Its B-factors will also do for pLDDT. */
const HAIRPIN = peptide(16).replace(/^ATOM.*/gm, (line) => withOccupancyAndB(line, 1, 80));
const CELL = 'CRYST1   50.000   50.000   50.000  90.00  90.00  90.00 P 1\n';
const MODEL = CELL + withLigand(HAIRPIN);
const bent = (pdb) => movedPdb(pdb, ([x, y, z]) => [x + Math.sin(z / 6), y, z + Math.sin(y / 6)]);
const CRYSTAL = withLigand(readFileSync('public/demos/crystal.pdb', 'utf8'));

/** Chains A to D, a quarter turn apart about z. */
const TETRAMER = [...'ABCD']
  .map((chain, turns) => {
    const [cos, sin] = [Math.cos((turns * Math.PI) / 2), Math.sin((turns * Math.PI) / 2)];
    const turned = movedPdb(HAIRPIN, ([x, y, z]) => [cos * x - sin * y, sin * x + cos * y, z]);
    return turned.replace(/(?<=^ATOM.{17})./gm, chain).replace('END', 'TER');
  })
  .join('');

function modelCalled(name: string, example: string): string {
  if (example.includes('.mtz')) return CRYSTAL;
  if (/6gyn|mer\b/.test(name)) return TETRAMER;
  // A steered fit's bias is shared among the atoms, and would tear a hairpin apart.
  const model = example.includes('--config') ? peptide(76) : MODEL;
  return /open|predicted/.test(name) ? bent(model) : model;
}

/** The name of a model, a map or a reflection file. */
export const FILE_NAME = /[\w-]+\.(pdb|cif|bcif|mrc|map|ccp4|mtz)\b/g;

/**
 * A model is a hairpin of 16 residues in chain A with part of an ATP, and a map is that model's at 3 Å.
 * Reflections are the crystal demo's, and so is any model in an `example` that has them.
 */
export async function standIn(name: string, example: string): Promise<Uint8Array> {
  if (name.endsWith('.mtz')) return readFileSync('public/demos/crystal.mtz');
  if (/\.(mrc|map|ccp4)$/.test(name)) return simulatedMap(modelCalled(name, example), '3');
  return encodeModel(await structureOf(modelCalled(name, example)), name);
}
