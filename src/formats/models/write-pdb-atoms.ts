// The coordinate section of a PDB file, and its CONECT records.
import { UserError } from '../../base/errors';
import { groupBy } from '../../base/group-by';
import { conectSerials, crossesSymmetry, isBond, sitesBySerial } from './connections';
import { decodeHybrid36, encodeHybrid36 } from './hybrid-36';
import { alignedAtomName, fixedWidth } from './pdb-records';
import type { SavedModel } from './saved-model';
import { hasMoved, isPolymerSite, type SavedSite } from './saved-sites';
import { decimal, siteLabel, type Site } from './sites';

function refuse(site: SavedSite, what: string): never {
  throw new UserError(`PDB format has no room for ${what} (${siteLabel(site)}). Save the model as mmCIF (.cif).`);
}

function fitted(site: SavedSite, what: string, text: string, width: number): string {
  return text.length <= width && /^[ -~]*$/.test(text) ? text : refuse(site, `the ${what} '${text.trim()}'`);
}

/** Columns 18 to 27. A chain id has two letters only in a model that came from a PDB file. */
function residueColumns(site: SavedSite, isFromPdb: boolean): string {
  const name = fitted(site, 'residue name', site.residueName, 4).padStart(3);
  const isWide = site.chain.length > 1;
  const id = isWide && !isFromPdb && site.chain === site.segment ? '' : site.chain;
  const chain = fitted(site, 'chain id', id, isFromPdb ? 5 - name.length : 1);
  const number = encodeHybrid36(site.residueNumber, 4) ?? refuse(site, `the residue number ${site.residueNumber}`);
  if (/\d/.test(site.insertionCode)) refuse(site, 'an insertion code that is a digit');
  return (
    name + chain.padStart(5 - name.length) + number + fitted(site, 'insertion code', site.insertionCode, 1).padEnd(1)
  );
}

/** Columns 31 to 66. A number that has not changed keeps the digits that it had. */
function numberColumns(site: SavedSite, originalLine = ''): string {
  const column = (what: string, value: number, start: number, width: number, text: string): string => {
    const old = originalLine.slice(start, start + width);
    return old && decimal(old) === value ? old.padStart(width) : fitted(site, what, text, width);
  };
  const coordinates = site.position.map((value, axis) =>
    column('coordinate', value, 30 + 8 * axis, 8, fixedWidth(value, 99, 3).trim().padStart(8)),
  );
  const occupancy = column('occupancy', site.occupancy, 54, 6, fixedWidth(site.occupancy, 6, 2));
  return coordinates.join('') + occupancy + column('B-factor', site.bFactor, 60, 6, fixedWidth(site.bFactor, 6, 2));
}

function atomRecords(site: SavedSite, serial: string, { file }: SavedModel): string[] {
  const pdb = file?.pdb;
  const originalLine = pdb?.atomLines[site.row];
  const name = alignedAtomName(fitted(site, 'atom name', site.name, 4), site.symbol);
  const altLoc = fitted(site, 'alternate location', site.altLoc, 1).padEnd(1);
  const identity = `${serial} ${name}${altLoc}${residueColumns(site, pdb !== undefined)}`;
  const charge = site.charge ? fitted(site, 'charge', Math.abs(site.charge) + (site.charge > 0 ? '+' : '-'), 2) : '  ';
  const ending = fitted(site, 'segment id', site.segment, 4).padEnd(4) + site.symbol.padStart(2) + charge;
  const footnote = (originalLine?.slice(66, 72) ?? '').padEnd(6);
  const lines = [
    `${site.hetero ? 'HETATM' : 'ATOM  '}${identity}   ${numberColumns(site, originalLine)}${footnote}${ending}`,
  ];
  if (site.anisotropy) {
    const tensor = site.anisotropy.map((u) => fitted(site, 'anisotropy', String(Math.round(1e4 * u)).padStart(7), 7));
    lines.push(`ANISOU${identity} ${tensor.join('')}  ${ending}`);
  }
  for (const line of pdb?.afterAtom.get(site.row) ?? []) {
    if (!/^SIG(ATM|UIJ)/.test(line)) lines.push(line);
    // Uncertainties belong to the coordinates that they came with.
    else if (!hasMoved(site))
      lines.splice(line[3] === 'A' ? 1 : lines.length, 0, line.slice(0, 6) + identity + line.slice(27));
  }
  return lines;
}

/** The sites that a TER record follows: as in a PDB source, or else the last of each polymer and unnamed chain. */
function chainEnds(sites: readonly SavedSite[], { file, models }: SavedModel): Set<SavedSite | undefined> {
  if (file?.pdb) {
    const partAfter = models[models.indexOf(sites) + 1]?.[0].part ?? file.pdb.terminators.length;
    return new Set(sites.filter((site, k) => site.part < (sites[k + 1]?.part ?? partAfter)));
  }
  return new Set([...groupBy(sites, (site) => site.run).values()].map((run) => run.findLast(isPolymerSite)));
}

function hasUsableSerials({ keepsSerials, models }: SavedModel): boolean {
  return (
    keepsSerials &&
    models.every((sites) => sites.every(({ serial }) => serial.length <= 5 && decodeHybrid36(serial, 5) >= 0))
  );
}

function conectRecords(model: SavedModel, serials: ReadonlyMap<SavedSite, string>, keepsSerials: boolean): string[] {
  const { file, connections, isBroken } = model;
  const declared = file?.pdb?.conect ?? [];
  const bySerial = sitesBySerial(declared.length > 0 ? (file?.firstModel ?? []) : []);
  const serialOf = new Map<Site | undefined, string>([...serials].map(([site, serial]) => [site.original, serial]));
  const kept = declared.flatMap((line) => {
    const [first, ...others] = conectSerials(line).map((serial) => bySerial.get(serial));
    const isGone = (other?: Site): boolean => !!first && !!other && (!serialOf.has(other) || isBroken([first, other]));
    if (first && !serialOf.has(first)) return [];
    if (keepsSerials && !others.some(isGone)) return [line];
    const partners = others.filter((other) => other && !isGone(other)).map((other) => serialOf.get(other));
    return first && partners.length > 0 ? [`CONECT${serialOf.get(first)}${partners.join('')}`.padEnd(80)] : [];
  });
  const added = connections
    .filter(({ origin, row }) => (origin === 'new' || !file?.pdb) && isBond(row) && !crossesSymmetry(row))
    .flatMap(({ pair }) => (pair ? [pair, pair.toReversed()] : []))
    .map((pair) => pair.map((site) => serials.get(site) ?? ''))
    .sort(([a], [b]) => decodeHybrid36(a, 5) - decodeHybrid36(b, 5));
  for (const [serial, bonds] of groupBy(added, ([first]) => first)) {
    const partners = [...new Set(bonds.map(([, second]) => second))];
    while (partners.length > 0) kept.push(`CONECT${serial}${partners.splice(0, 4).join('')}`.padEnd(80));
  }
  return kept;
}

export function coordinateSection(model: SavedModel): string[] {
  const pdb = model.file?.pdb;
  const keepsSerials = hasUsableSerials(model);
  const isEnsemble = model.models.length > 1 || pdb?.hasModelRecords;
  const serials = new Map<SavedSite, string>();
  const lines: string[] = [];
  for (const sites of model.models) {
    for (const line of pdb?.beforeModel.get(sites[0].model) ?? []) lines.push(line);
    if (isEnsemble) lines.push(`MODEL ${String(sites[0].model).padStart(8)}`.padEnd(80));
    const ends = chainEnds(sites, model);
    let count = 0;
    const nextSerial = (site: SavedSite): string => encodeHybrid36(++count, 5) ?? refuse(site, 'so many atoms');
    for (const site of sites) {
      const serial = keepsSerials ? site.serial.padStart(5) : nextSerial(site);
      if (sites === model.models[0]) serials.set(site, serial);
      for (const line of atomRecords(site, serial, model)) lines.push(line);
      if (!ends.has(site)) continue;
      if (pdb && keepsSerials && !model.isEdited) lines.push(pdb.terminators[site.part].padEnd(80));
      else {
        const terSerial = keepsSerials
          ? (pdb?.terminators[site.part].slice(6, 11) ?? '').padStart(5)
          : nextSerial(site);
        lines.push(`TER   ${terSerial}      ${residueColumns(site, pdb !== undefined)}`.padEnd(80));
      }
    }
    if (isEnsemble) lines.push('ENDMDL'.padEnd(80));
  }
  return [...lines, ...conectRecords(model, serials, keepsSerials)];
}
