// Fetches entries from the PDB, EMDB, AlphaFold DB and the Chemical Component Dictionary.
import { UserError } from '../base/errors';
import { UNWATCHED, type Task } from '../base/task';
import { entryOf, type Archive, type DownloadRequest } from './download-request';
import { MAX_WHOLE_BYTES, megabytes } from './input';

export { entriesInQuery, parseEntryId } from './download-request';

export type Fetch = (address: string, init: RequestInit) => Promise<Response>;

const ALPHAFOLD = 'https://alphafold.ebi.ac.uk';
/** A server that sends nothing for this long is given up. */
const SILENCE_SECONDS = 60;
const SMALL_FILE_BYTES = 10e6;
/** Pieces go into a Blob this often, since a browser can keep a Blob on disk. */
const BLOB_BYTES = 16e6;
const REPORT_BYTES = 100e3;

interface Service {
  readonly label: string;
  readonly maxBytes: number;
  /** Tried in turn. */
  readonly addresses: readonly string[];
  readonly advice: string;
}

const SERVICES: Record<Archive, (id: string) => Service> = {
  pdb: (id) => ({
    label: `PDB entry ${id}`,
    maxBytes: MAX_WHOLE_BYTES,
    addresses: [
      `https://files.rcsb.org/download/${id}.cif.gz`,
      `https://www.ebi.ac.uk/pdbe/entry-files/download/${id}.cif`,
    ],
    advice: 'Check the id; the entry may not be released yet.',
  }),
  emdb: (id) => ({
    label: `EMDB entry EMD-${id}`,
    maxBytes: 4400e6,
    addresses: ['https://ftp.ebi.ac.uk/pub/databases/emdb', 'https://files.wwpdb.org/pub/emdb'].map(
      (root) => `${root}/structures/EMD-${id}/map/emd_${id}.map.gz`,
    ),
    advice: 'Check the id; the map may not be released yet.',
  }),
  alphafold: (id) => ({
    label: `AlphaFold DB entry ${id}`,
    maxBytes: SMALL_FILE_BYTES,
    addresses: [`${ALPHAFOLD}/api/prediction/${/^AF-(.+)-F\d+$/.exec(id)?.[1] ?? id}`],
    advice: 'Check the accession; not every protein has a prediction.',
  }),
  ccd: (id) => ({
    label: `Ligand ${id}`,
    maxBytes: SMALL_FILE_BYTES,
    addresses: [
      `https://files.rcsb.org/ligands/download/${id}.cif`,
      `https://www.ebi.ac.uk/pdbe/static/files/pdbechem_v2/${id}.cif`,
    ],
    advice: 'Check the code, or open a dictionary of your own.',
  }),
};

/** One address failed in a way that another might not. */
class Unavailable extends Error {
  constructor(
    cause: string,
    readonly absent = false,
  ) {
    super(cause);
  }
}

const notFound = ({ label, advice }: Service): UserError => new UserError(`${label} was not found. ${advice}`);

async function readBody(response: Response, service: Service, task: Task, onData: () => void): Promise<Blob> {
  const declared = Number(response.headers.get('Content-Length'));
  const checkSize = (bytes: number): void => {
    if (bytes > service.maxBytes)
      throw new UserError(`${service.label} is over the limit of ${megabytes(service.maxBytes)}.`);
  };
  checkSize(declared);
  const blobs: Blob[] = [];
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let [received, stored, reported] = [0, 0, 0];
  const reader = response.body?.getReader();
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    task.signal.throwIfAborted();
    onData();
    pieces.push(next.value);
    received += next.value.length;
    checkSize(received);
    if (received - stored >= BLOB_BYTES) {
      blobs.push(new Blob(pieces.splice(0)));
      stored = received;
    }
    if (received - reported < REPORT_BYTES) continue;
    reported = received;
    // A reply that was compressed in transit outgrows its declared length.
    task.report(`Downloading ${service.label}`, received <= declared ? received / declared : undefined);
  }
  if (received === 0) throw new Unavailable('sent an empty reply');
  return new Blob([...blobs, ...pieces]);
}

async function fetchBlob(address: string, service: Service, fetch: Fetch, task: Task): Promise<Blob> {
  const connection = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const keepAlive = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => connection.abort(), 1000 * SILENCE_SECONDS);
  };
  let answered = false;
  try {
    keepAlive();
    const signal = AbortSignal.any([task.signal, connection.signal]);
    const response = await fetch(address, { signal, mode: 'cors', credentials: 'omit', referrerPolicy: 'no-referrer' });
    answered = true;
    if (!response.ok) throw new Unavailable(`answered with error ${response.status}`, response.status === 404);
    const blob = await readBody(response, service, task, keepAlive);
    if (/^\s*</.test(await blob.slice(0, 100).text())) throw new Unavailable('sent a web page instead of the file');
    return blob;
  } catch (error) {
    task.signal.throwIfAborted();
    if (error instanceof UserError || error instanceof Unavailable) throw error;
    if (connection.signal.aborted) throw new Unavailable(`sent nothing for ${SILENCE_SECONDS} seconds`);
    throw new Unavailable(answered ? 'broke off the transfer' : 'could not be reached');
  } finally {
    clearTimeout(timer);
    connection.abort();
  }
}

async function fetchFile(service: Service, fetch: Fetch, task: Task): Promise<File> {
  const causes: string[] = [];
  let absent = false;
  for (const address of service.addresses) {
    task.signal.throwIfAborted();
    task.report(`Downloading ${service.label}`);
    const { host, pathname } = new URL(address);
    try {
      return new File([await fetchBlob(address, service, fetch, task)], pathname.slice(pathname.lastIndexOf('/') + 1));
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      // The mirrors hold the same entries, and a browser hides a 404 that comes without CORS headers.
      absent ||= error.absent;
      causes.push(`${host} ${error.message}`);
    }
  }
  if (absent) throw notFound(service);
  const advice = 'Check the id and your connection, or download the file yourself and open it.';
  throw new UserError(`${service.label} could not be downloaded: ${causes.join('; ')}. ${advice}`);
}

/** Files are named by release, so the address is looked up. The list also holds isoforms and further fragments. */
function predictionAddress(listing: string, id: string, service: Service): string {
  const unexpected = new UserError(`${service.label} could not be downloaded: the service's reply is not understood.`);
  let entries: unknown;
  try {
    entries = JSON.parse(listing);
  } catch {
    throw unexpected;
  }
  if (!Array.isArray(entries)) throw unexpected;
  const predictions = entries as (Partial<Record<string, unknown>> | null)[];
  const wanted = id.startsWith('AF-') ? id : `AF-${id}-F1`;
  const entry =
    predictions.find((item) => (item?.modelEntityId ?? item?.entryId) === wanted) ??
    predictions.find((item) => item?.uniprotAccession === id);
  if (!entry) throw notFound(service);
  const address = typeof entry.cifUrl === 'string' ? entry.cifUrl : '';
  if (!/^https:\/\/(www\.)?alphafold\.ebi\.ac\.uk\//.test(address)) throw unexpected;
  return address;
}

/** The entry as a named file, ready for `readFile`. Only the id leaves the machine. */
export async function download(request: DownloadRequest, fetch: Fetch, task: Task = UNWATCHED): Promise<File> {
  const { archive, id } = entryOf(request.archive, request.id);
  const service = SERVICES[archive](id);
  const file = await fetchFile(service, fetch, task);
  if (archive !== 'alphafold') return file;
  const address = predictionAddress(await file.text(), id, service);
  return fetchFile({ ...service, addresses: [address], maxBytes: MAX_WHOLE_BYTES }, fetch, task);
}
