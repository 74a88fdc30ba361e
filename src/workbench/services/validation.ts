// Scores models. It keeps the last model and maps that it was given, since they are costly to send.
import type { Task } from '../../base/task';
import type { PreparedModel } from '../../chemistry/prepared-model';
import { scatterPoints } from '../../math/vec3';
import { assess, assessPart, type Assessment, type Evidence, type FitScale } from '../../validation/assessment';
import type { ResidueScores } from '../../validation/findings';
import { indexGeometry, type GeometryIndex } from '../../validation/geometry';

/** What has changed since the last call. */
export interface News {
  readonly model?: PreparedModel;
  /** They come with a model. */
  readonly dictionaries?: Parameters<typeof indexGeometry>[1];
  readonly evidence?: Evidence;
  /** Those of `atoms`, or of every atom. */
  readonly positions: Float64Array;
  readonly atoms?: Uint32Array;
}

export interface Part {
  readonly residues: Uint32Array;
  readonly warm: boolean;
  readonly scale?: FitScale;
}

interface ValidationService {
  whole(news: News, task: Task): Promise<Assessment>;
  part(input: News & Part): Promise<ResidueScores[]>;
}

export function validationService(): ValidationService {
  let held: { model: PreparedModel; index: GeometryIndex } | undefined;
  let evidence: Evidence = {};
  const takeIn = async (news: News): Promise<NonNullable<typeof held>> => {
    if (news.model) {
      const model = { ...news.model, structure: { ...news.model.structure, positions: news.positions.slice() } };
      held = { model, index: await indexGeometry(model, news.dictionaries) };
    }
    if (!held) throw new Error('The validation service has been given no model.');
    evidence = news.evidence ?? evidence;
    const { positions } = held.model.structure;
    if (news.atoms) scatterPoints(positions, news.atoms, news.positions);
    else positions.set(news.positions);
    return held;
  };
  return {
    async whole(news, task) {
      const { model, index } = await takeIn(news);
      return assess(model, index, evidence, task);
    },
    async part(input) {
      const { model, index } = await takeIn(input);
      const { map } = evidence;
      return assessPart(model, index, input, map && input.scale && { ...input.scale, map });
    },
  };
}
