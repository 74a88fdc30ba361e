// Lists a model's cis peptide bonds afresh, since refinement programs restrain whatever a file declares.
import { groupBy } from '../../base/group-by';
import { DEGREES_PER_RADIAN } from '../../base/units';
import { dihedral } from '../../math/geometry';
import { distance } from '../../math/vec3';
import type { SavedSite } from './saved-sites';
import { plain, type Row } from './tables';

/** Degrees, as the wwPDB has it. */
const MAX_CIS_OMEGA = 30;
/** Å */
const MAX_PEPTIDE_BOND = 2;

/** Degrees, for the first conformer; undefined where no peptide bond joins the two. */
function omega(before: readonly SavedSite[], after: readonly SavedSite[]): number | undefined {
  const at = (residue: readonly SavedSite[], name: string): SavedSite | undefined =>
    residue.find((site) => site.name === name);
  const [a, b, c, d] = [at(before, 'CA'), at(before, 'C'), at(after, 'N'), at(after, 'CA')];
  if (!a || !b || !c || !d || b.run !== c.run || distance(b.position, c.position) > MAX_PEPTIDE_BOND) return undefined;
  return DEGREES_PER_RADIAN * dihedral(a.position, b.position, c.position, d.position);
}

/** Rows of struct_mon_prot_cis. `declared` are the file's, of which those of its later models are kept. */
export function cisPeptideRows(firstModel: readonly SavedSite[], declared: readonly Row[]): Row[] {
  const residues = [...groupBy(firstModel, (site) => site.residue).values()];
  const { model } = firstModel[0];
  const found = residues.slice(1).flatMap((after, k): Row[] => {
    const angle = omega(residues[k], after);
    if (angle === undefined || Math.abs(angle) > MAX_CIS_OMEGA) return [];
    const [a, b] = [residues[k][0], after[0]];
    const row = {
      auth_comp_id: a.residueName,
      auth_asym_id: a.chain || '.',
      auth_seq_id: String(a.residueNumber),
      pdbx_pdb_ins_code: a.insertionCode,
      pdbx_auth_comp_id_2: b.residueName,
      pdbx_auth_asym_id_2: b.chain || '.',
      pdbx_auth_seq_id_2: String(b.residueNumber),
      pdbx_pdb_ins_code_2: b.insertionCode,
    };
    return [{ ...row, pdbx_pdb_model_num: String(model), pdbx_omega_angle: angle.toFixed(2) }];
  });
  const later = declared.filter((row) => Number(plain(row.pdbx_pdb_model_num)) > model);
  return [...found, ...later].map((row, k) => ({ ...row, pdbx_id: String(k + 1) }));
}

/** CISPEP gives the number 0 to a file's only model. */
export function numberedForPdb(rows: readonly Row[], modelCount: number): Row[] {
  return rows.map((row) => (modelCount > 1 ? row : { ...row, pdbx_pdb_model_num: '0' }));
}
