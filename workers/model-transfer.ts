// Sends a model's texts by atom as indices. A message would otherwise copy a ribosome's 600,000 strings one by one.
import { transferHandlers } from 'comlink';
import type { PreparedModel } from '../src/chemistry/prepared-model';

interface Texts {
  readonly distinct: string[];
  readonly indices: Uint32Array;
}

interface Sent {
  /** Its model has no names and no alternate locations. */
  readonly carrier: Carrier;
  readonly name: Texts;
  readonly altLoc: Texts;
}

/** An event, or a service's input. */
interface Carrier {
  readonly model: PreparedModel;
}

function indexed(texts: readonly string[]): Texts {
  const known = new Map<string, number>();
  const indices = new Uint32Array(texts.length);
  for (let k = 0; k < texts.length; k++) {
    let index = k > 0 && texts[k] === texts[k - 1] ? indices[k - 1] : known.get(texts[k]);
    if (index === undefined) known.set(texts[k], (index = known.size));
    indices[k] = index;
  }
  return { distinct: [...known.keys()], indices };
}

function spelled({ distinct, indices }: Texts): string[] {
  const texts = new Array<string>(indices.length);
  for (let k = 0; k < indices.length; k++) texts[k] = distinct[indices[k]];
  return texts;
}

function withTexts(carrier: Carrier, name: string[], altLoc: string[]): Carrier {
  const { model } = carrier;
  const { structure } = model;
  return { ...carrier, model: { ...model, structure: { ...structure, atoms: { ...structure.atoms, name, altLoc } } } };
}

/** Both ends of a channel must call this. It applies to any argument that has a prepared `model`. */
export function transferModelsCompactly(): void {
  transferHandlers.set('model', {
    canHandle: (value): value is Carrier => !!(value as Partial<Carrier> | undefined)?.model?.parameters,
    serialize(carrier: Carrier): [Sent, Transferable[]] {
      const { atoms } = carrier.model.structure;
      const [name, altLoc] = [indexed(atoms.name), indexed(atoms.altLoc)];
      return [{ carrier: withTexts(carrier, [], []), name, altLoc }, [name.indices.buffer, altLoc.indices.buffer]];
    },
    deserialize: ({ carrier, name, altLoc }: Sent) => withTexts(carrier, spelled(name), spelled(altLoc)),
  });
}
