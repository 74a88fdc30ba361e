// Turns a session into a root and parts, and back from any version that has been released.
import { fileError } from '../../base/errors';
import { loadForceField } from '../../chemistry/force-field/force-field';
import { session as layout, statesOf, type Session } from './layout/session';
import { Damage, demand, Reader, Writer, type PartData, type StoredSession } from './parts';
import { demandIndices, parseJson, type Shape } from './shapes';

const FORMAT = 'pliant-session';

/** What reads each version, from 1 on, as today's `Session`. The last is the one that is written. */
const READERS: readonly Shape<Session>['read'][] = [layout.read];

export function encodeSession(session: Session, writer = new Writer()): StoredSession<PartData> {
  return writer.write(() =>
    JSON.stringify({ format: FORMAT, version: READERS.length, session: layout.write(session, writer) }),
  );
}

function explained(error: unknown, name: string): unknown {
  if (!(error instanceof Damage)) return error;
  return fileError(name, `the session is damaged: ${error.path.join('.') || 'it'} ${error.message}.`);
}

/** Refuses a root that this release cannot read, before any part has been looked at. */
export function readRoot(root: string, name: string): (reader: Reader) => Session {
  try {
    const { format, version, session } = Object(parseJson(root)) as Record<string, unknown>;
    demand(format === FORMAT && Number.isInteger(version) && Number(version) > 0, 'does not state its format');
    const read = READERS.at(Number(version) - 1);
    if (read) return (reader) => read(session, reader);
    const versions = `version ${Number(version)}, and this Pliant reads up to version ${READERS.length}`;
    throw fileError(name, `a newer Pliant saved this session. It is ${versions}. Update Pliant to open it.`);
  } catch (error) {
    throw explained(error, name);
  }
}

export async function decodeSession(
  { root, parts }: StoredSession,
  name: string,
  reader = new Reader(parts, false),
): Promise<Session> {
  try {
    const session = readRoot(root, name)(reader);
    for (const { parameters } of new Set(session.models.flatMap(statesOf).map(({ prepared }) => prepared))) {
      const { types } = await loadForceField(parameters.forceFields);
      demandIndices({ 'atom types': parameters.type }, types.length, -1);
    }
    return session;
  } catch (error) {
    throw explained(error, name);
  }
}
