// What a report is made from, and its forms for other programs: JSON and CSV.
import type { NamedFsc } from '../density/fourier-space';
import { csvText } from '../formats/csv';
import { residueLabel } from '../model/labels';
import type { Structure } from '../model/structure';
import type { Assessment } from './assessment';
import { FINDING_NAMES, type ResidueScores } from './findings';
import type { Problem } from './problems';

export interface Report extends Assessment {
  /** The model's. */
  readonly name: string;
  readonly structure: Structure;
  readonly problems: readonly Problem[];
}

type Cell = string | number | undefined;

const rounded = (value: number | undefined, digits: number): number | undefined =>
  value === undefined ? undefined : Number(value.toFixed(digits));

function residueRecord({ structure, secondary }: Report, row: ResidueScores): Record<string, Cell> {
  const { residues, chains } = structure;
  const { residue, ramachandran, rotamer, peptide, fit, findings } = row;
  return {
    chain: chains.id[residues.chain[residue]],
    number: residues.number[residue],
    insertionCode: residues.insertionCode[residue],
    name: residues.name[residue],
    secondaryStructure: secondary[residue].replace('-', 'C'),
    phi: rounded(ramachandran?.phi, 1),
    psi: rounded(ramachandran?.psi, 1),
    ramachandranClass: ramachandran?.kind,
    ramachandranPercent: rounded(ramachandran && 100 * ramachandran.score, 3),
    ramachandran: ramachandran?.grade,
    rotamerName: rotamer?.name,
    rotamerPercent: rounded(rotamer && 100 * rotamer.score, 2),
    rotamer: rotamer?.grade,
    peptide: peptide?.shape,
    clashes: findings.filter(({ kind }) => kind === 'clash').length,
    correlation: rounded(fit?.correlation, 3),
    backboneCorrelation: rounded(fit?.backbone, 3),
    sideChainCorrelation: rounded(fit?.sideChain, 3),
    realSpaceR: rounded(fit?.rFactor, 3),
    qScore: rounded(fit?.qScore, 3),
    findings: findings.map(({ text }) => text).join('; '),
  };
}

/** The figures of the whole model, and its problems. */
export function reportSummary({ name, structure, summary, problems }: Report): object {
  const { geometry, fit, heldOut, crystal, notes } = summary;
  return {
    model: name,
    ...geometry,
    ...fit,
    ...crystal,
    heldOut,
    problems: problems.map(({ residues, score, findings }) => ({
      residues: residues.map((residue) => residueLabel(structure, residue)),
      score: rounded(score, 2),
      findings: findings.map(({ kind, residue, text, position }) => ({
        kind,
        residue: residueLabel(structure, residue),
        text,
        position: position.map((value) => rounded(value, 2)),
      })),
    })),
    notes,
  };
}

export function reportJson(report: Report): string {
  const residues = report.rows.map((row) => residueRecord(report, row));
  return `${JSON.stringify({ ...reportSummary(report), residues }, undefined, 1)}\n`;
}

export function residueCsv(report: Report): string {
  const records = report.rows.map((row) => residueRecord(report, row));
  return csvText(Object.keys(records[0]), records.map(Object.values<Cell>));
}

export function problemCsv({ structure, problems }: Report): string {
  const data = problems.flatMap(({ label, score, findings }, rank) =>
    findings.map(({ kind, residue, text, position }) => [
      ...[rank + 1, label, rounded(score, 2), residueLabel(structure, residue), FINDING_NAMES[kind], text],
      ...position.map((value) => rounded(value, 2)),
    ]),
  );
  return csvText(['rank', 'problem', 'score', 'residue', 'kind', 'finding', 'x', 'y', 'z'], data);
}

export function fscCsv(curves: readonly NamedFsc[]): string {
  const data = curves.flatMap(({ name, frequency, correlation }) =>
    frequency.map((each, shell) => [name, rounded(each, 5), rounded(1 / each, 3), rounded(correlation[shell], 4)]),
  );
  return csvText(['curve', 'frequency', 'resolution', 'fsc'], data);
}
